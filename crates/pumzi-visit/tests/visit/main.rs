//! The machine from outside, as a page drives it.

mod any_order;
mod cases;
mod narration;
mod phone;
