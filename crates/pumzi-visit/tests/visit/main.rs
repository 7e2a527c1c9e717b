//! The machine from outside, as a page drives it.

mod any_order;
mod cases;
mod children;
mod links;
mod minutes;
mod narration;
mod onlooker;
mod phone;
mod programme;
