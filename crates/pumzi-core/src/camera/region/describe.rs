//! Describes each rhythm in view to the judge: what moves, how far, and what else keeps time with it.

use super::Search;
use super::piece::Piece;
use super::rhythm::Rhythm;
use super::spectra::{FlowSpectrum, pixels_of, power, wave_power};
use crate::Age;
use crate::judge::Features;

/// The edges of the parts of a rhythm's own spectrum that are described, in multiples of its rate.
const PARTS: [f32; 7] = [0.6, 0.8, 0.95, 1.05, 1.3, 1.7, 2.4];

/// The features of each rhythm.
pub fn describe(search: &Search, age: Age) -> Vec<Vec<f32>> {
    let Search { scale, holder, aim, usable, rhythms, pieces, .. } = search;
    let mut shared = Features::default();
    shared.plain(&[f32::from(age.band().is_some()), f32::from(holder.is_hand)]);
    shared.scales(0.02, &holder.wander);
    shared.scales(0.0, &[6.0 / scale.resolution]);
    shared.plain(&[*usable]);

    let features = |(rhythm, piece): (&Rhythm, &Piece)| {
        let (mut features, &Rhythm { rate, size, support, clarity, .. }) = (shared.clone(), rhythm);
        features.scales(0.0, &[rate / 40.0, rate / scale.resolution / 10.0]);
        features.scales(0.003, &[size]);
        features.scales(0.05, &[support, 1.0 - clarity]);
        features.plain(&[clarity, aim.as_described(rhythm.centring)]);
        features.scales(0.01, &[rhythm.shares.iter().copied().fold(0.0, f32::max)]);

        // A pendulum keeps a pure tone, noise keeps none, and a breath has a shape.
        let part = |from: f32, to: f32| {
            wave_power(rhythm.wave.get(scale.band(from * rate, to * rate)).unwrap_or_default())
        };
        let whole = wave_power(&rhythm.wave);
        PARTS.windows(2).for_each(|edges| features.scales(0.003, &[part(edges[0], edges[1]) / whole]));
        features.scales(0.003, &[part(PARTS[PARTS.len() - 1], 4.0) / whole]);

        // The camera's slide, zoom and tilt, the light and the focus: in time with it, and at its rate at all.
        let others: [&[FlowSpectrum]; 5] =
            [&holder.spectra[..1], &holder.spectra[1..2], &holder.spectra[2..], &holder.light, &holder.focus];
        for spectra in others {
            let nearby = spectra.iter().map(|spectrum| power(&spectrum[scale.around(rate)])).sum();
            let (echo, nearby) = (rhythm.echo_in(spectra, scale), pixels_of(nearby, rate));
            features.scales(0.001, &[echo / size]);
            features.plain(&[echo / nearby]);
        }
        features.scales(0.003, &[piece.size]);
        features.scales(0.03, &piece.misses);
        features.scales(0.02, &[piece.area / 10.0, piece.scatter]);
        features.plain(&[piece.nearness, piece.texture, piece.crossing, piece.at_edges]);

        // The weightiest slower rhythm, and faster one. Either may be of the same thing.
        for way in [-1.0, 1.0] {
            let beyond = rhythms.iter().filter(|other| way * (other.rate - rate) > 0.0);
            let weight = |other: &Rhythm| other.support * other.size * other.clarity;
            let rival = beyond.max_by(|a, b| weight(a).total_cmp(&weight(b)));
            let [ratio, size, support, likeness, overlap] = rival.map_or([0.0; 5], |other| {
                let ratio = (other.rate / rate).powf(way);
                [
                    ratio,
                    other.size / size,
                    other.support / support,
                    rhythm.likeness(other),
                    rhythm.overlap(other),
                ]
            });
            features.scales(0.02, &[ratio, (ratio - ratio.round()).abs() / ratio, size, support]);
            features.plain(&[likeness, overlap]);
        }
        features.0
    };
    rhythms.iter().zip(pieces).map(features).collect()
}
