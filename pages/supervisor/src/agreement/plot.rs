//! The Bland-Altman plot: each pair's difference against its mean.

use std::collections::BTreeMap;

use leptos::prelude::*;
use pumzi_core::CLOSE;
use pumzi_study::agreement::{Agreement, Pair};
use pumzi_web::t;

use crate::parts::decimal;

/// The frame's edges in a drawing of 300 by 250, leaving room for the axes' numbers and names.
const LEFT: f64 = 48.0;
const RIGHT: f64 = 288.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 206.0;

/// The radius of one pair's dot. Equal pairs share a dot, whose area grows with their number up to a limit.
const DOT: f64 = 3.5;
const LARGEST_DOT: f64 = 10.0;

pub fn plot(pairs: &[Pair], found: &Agreement) -> AnyView {
    let (low, high) = (found.loa_low.value, found.loa_high.value);
    let across = Axis::around(pairs.iter().map(Pair::mean), LEFT, RIGHT);
    let up = Axis::around(pairs.iter().map(Pair::difference).chain([low, high, -CLOSE, CLOSE]), BOTTOM, TOP);
    let rule = |value: f64| format!("M{LEFT} {:.1}H{RIGHT}", up.place(value));

    let mut spots: BTreeMap<(i32, i32), f64> = BTreeMap::new();
    for pair in pairs {
        let spot = (across.place(pair.mean()).round() as i32, up.place(pair.difference()).round() as i32);
        *spots.entry(spot).or_default() += 1.0;
    }
    let dots = spots.into_iter().map(|((x, y), pairs)| {
        view! { <circle cx=x.to_string() cy=y.to_string() r=format!("{:.1}", (DOT * pairs.sqrt()).min(LARGEST_DOT)) /> }
    });
    let text = |class: &'static str, x: f64, y: f64, words: String| {
        view! { <text class=class x=format!("{x:.0}") y=format!("{y:.0}")>{words}</text> }
    };
    let labels = (across.ticks().map(|tick| text("", across.place(tick), BOTTOM + 17.0, decimal(tick, 0))))
        .chain(up.ticks().map(|tick| text("up", LEFT - 5.0, up.place(tick) + 4.0, decimal(tick, 0))))
        .chain([
            text("", LEFT.midpoint(RIGHT), BOTTOM + 38.0, t::supervisor::mean_axis().into()),
            text("turned", -TOP.midpoint(BOTTOM), 12.0, t::supervisor::difference_axis().into()),
        ]);
    view! {
        <svg class="plot" viewBox="0 0 300 250" role="img" aria-label=t::supervisor::plot()>
            <path class="close" d=format!("{}V{:.1}H{LEFT}Z", rule(CLOSE), up.place(-CLOSE)) />
            <path class="rules" d=String::from_iter(up.ticks().map(rule)) />
            <path class="limits" d=[rule(low), rule(high)].concat() />
            <path class="bias" d=rule(found.bias.value) />
            {dots.collect_view()}
            {labels.collect_view()}
        </svg>
    }
    .into_any()
}

/// A scale from one round number to another.
struct Axis {
    first: f64,
    step: f64,
    steps: u32,
    from: f64,
    to: f64,
}

impl Axis {
    /// The most steps whose numbers fit side by side.
    const MOST_STEPS: f64 = 5.0;

    fn around(values: impl Iterator<Item = f64>, from: f64, to: f64) -> Self {
        let (low, high) =
            values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
        // The margin keeps dots and limits off the frame.
        let (low, high) = (low - 0.5, high + 0.5);
        let least = ((high - low) / Self::MOST_STEPS).max(1.0);
        let power = 10_f64.powf(least.log10().floor());
        let step = power * [1.0, 2.0, 5.0].into_iter().find(|size| size * power >= least).unwrap_or(10.0);
        let first = (low / step).floor() * step;
        Self { first, step, steps: ((high - first) / step).ceil() as u32, from, to }
    }

    fn place(&self, value: f64) -> f64 {
        self.from + (self.to - self.from) * (value - self.first) / (self.step * f64::from(self.steps))
    }

    fn ticks(&self) -> impl Iterator<Item = f64> {
        (0..=self.steps).map(|tick| self.first + self.step * f64::from(tick))
    }
}
