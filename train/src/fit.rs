//! Fits one of the judge's networks to examples, and stores it as `pumzi-core` reads it.

use anyhow::{Result, ensure};
use candle_core::{D, Device, Tensor, Var};
use candle_nn::{AdamW, Optimizer, ParamsAdamW, ops};
use pumzi_core::judge::{Cause, MOST_CANDIDATES, Network};

use crate::examples::{Example, Moment};
use crate::world::Dice;

/// Moments in one step.
const BATCH: usize = 256;
const LEARNING_RATE: f64 = 0.01;
/// The share of errors that a margin must reach, before the minute and at it. The world is made harder than life, so at
/// the minute this share of its errors is 19 in 20 of real ones.
const COVERAGE: [f32; 2] = [0.95, 0.92];
/// How much the margin's loss weighs beside the cause's. A quantile's loss is small by nature.
const MARGIN_WEIGHT: f64 = 5.0;
/// Errors under this many breaths a minute are all alike.
const LEAST_ERROR: f32 = 0.2;

/// How a network is fitted.
#[derive(Clone, Copy)]
pub struct Recipe {
    pub seed: u64,
    pub epochs: usize,
    /// Each feature is blurred by this share of its deviation, so that no fine habit of the simulator can be learnt.
    pub blur: f32,
    pub weight_decay: f64,
}

/// A layer's weights, a column for each unit, and its biases.
type Layer = (Var, Var);

/// The bytes of a trained network.
pub fn fit(network: &Network, moments: &[Moment], recipe: Recipe) -> Result<Vec<u8>> {
    let (mut dice, scaling) = (Dice::new(recipe.seed), scaling(moments));
    let (inputs, _) = network.layers()[0];
    ensure!(scaling.len() == inputs, "there are {} features, and the network takes {inputs}", scaling.len());
    let layers = network.layers().map(|(inputs, units)| random_layer(&mut dice, inputs, units));
    let layers = layers.into_iter().collect::<Result<Vec<_>>>()?;
    let variables = layers.iter().flat_map(|(weights, biases)| [weights.clone(), biases.clone()]).collect();
    let mut optimiser =
        AdamW::new(variables, ParamsAdamW { weight_decay: recipe.weight_decay, ..Default::default() })?;
    let mut order: Vec<&Moment> = moments.iter().filter(|moment| !moment.is_empty()).collect();
    let batches = order.len() / BATCH;
    for epoch in 0..recipe.epochs {
        fastrand::Rng::with_seed(dice.seed()).shuffle(&mut order);
        let mut sum = 0.0;
        for (index, batch) in order.chunks_exact(BATCH).enumerate() {
            let done = (epoch * batches + index) as f64 / (recipe.epochs * batches) as f64;
            optimiser.set_learning_rate(LEARNING_RATE * (30.0 * done + 0.01).min(1.0 - done));
            let places: Vec<Option<&Example>> =
                batch.iter().flat_map(|moment| (0..MOST_CANDIDATES).map(|at| moment.get(at))).collect();
            let mut features = vec![0.0; places.len() * inputs];
            for (row, example) in features.chunks_mut(inputs).zip(&places) {
                let values = example.iter().flat_map(|example| example.features.iter().zip(&scaling));
                for (place, (value, (mean, gain))) in row.iter_mut().zip(values) {
                    *place = (value - mean) * gain + recipe.blur * dice.normal();
                }
            }
            let features = Tensor::from_vec(features, (places.len(), inputs), &Device::Cpu)?;
            let loss = loss(&layers, &features, &places)?;
            optimiser.backward_step(&loss)?;
            sum += loss.to_scalar::<f32>()?;
        }
        eprintln!("epoch {} of {}: loss {:.4}", epoch + 1, recipe.epochs, sum / batches as f32);
    }
    stored(&layers, &scaling)
}

/// Each feature's mean, and the gain that gives it a deviation of 1.
fn scaling(moments: &[Moment]) -> Vec<(f32, f32)> {
    let (mut sums, mut count) = (Vec::<[f64; 2]>::new(), 0.0);
    for Example { features, .. } in moments.iter().flatten() {
        sums.resize(features.len(), [0.0; 2]);
        for (sum, value) in sums.iter_mut().zip(features.iter().copied().map(f64::from)) {
            *sum = [sum[0] + value, sum[1] + value * value];
        }
        count += 1.0;
    }
    let scale = |sums: [f64; 2]| {
        let [mean, square] = sums.map(|sum| sum / count);
        (mean as f32, 1.0 / (square - mean * mean).sqrt().max(0.01) as f32)
    };
    sums.into_iter().map(scale).collect()
}

fn random_layer(dice: &mut Dice, inputs: usize, units: usize) -> Result<Layer> {
    let weights = (0..inputs * units).map(|_| dice.normal() / (inputs as f32).sqrt()).collect();
    Ok((
        Var::from_vec(weights, (inputs, units), &Device::Cpu)?,
        Var::from_vec(vec![0.0_f32; units], units, &Device::Cpu)?,
    ))
}

/// Cross-entropy for the cause, and the pinball loss for the logarithm of the error.
fn loss(layers: &[Layer], features: &Tensor, places: &[Option<&Example>]) -> Result<Tensor> {
    let column = |value: fn(&Example) -> f32| {
        Tensor::from_iter(places.iter().map(|example| example.map_or(0.0, value)), &Device::Cpu)
    };
    let is_there = column(|_| 1.0)?;
    let outputs = run(layers, features, &is_there)?;
    let causes =
        column(|example| example.cause as u32 as f32)?.to_dtype(candle_core::DType::U32)?.unsqueeze(1)?;
    let chances = ops::log_softmax(&outputs.narrow(1, 0, Cause::ALL.len())?.contiguous()?, D::Minus1)?;
    let surprise = (chances.gather(&causes, 1)?.squeeze(1)?.neg()? * is_there)?;
    let errors = column(|example| example.error.unwrap_or(0.0).max(LEAST_ERROR).ln())?;
    let excess = (errors - outputs.narrow(1, Cause::ALL.len(), 1)?.squeeze(1)?)?;
    let pinball =
        (excess.relu()? - (excess * column(|example| 1.0 - COVERAGE[usize::from(example.is_minute)])?)?)?;
    let pinball = (pinball * column(|example| f32::from(example.error.is_some()))?)?;
    Ok((surprise + (pinball * MARGIN_WEIGHT)?)?.mean_all()?)
}

/// As [`Network`] does, for a batch of moments in which some places are empty.
fn run(layers: &[Layer], features: &Tensor, is_there: &Tensor) -> Result<Tensor> {
    // As a product the biases' gradient is far quicker than as a sum over a broadcast.
    let ones = Tensor::ones((features.dim(0)?, 1), features.dtype(), &Device::Cpu)?;
    let layer = |depth: usize, inputs: &Tensor| {
        inputs.matmul(&layers[depth].0)? + ones.matmul(&layers[depth].1.unsqueeze(0)?)?
    };
    let alone = layer(0, features)?.relu()?;
    let said = layer(1, &alone)?.relu()?.broadcast_mul(&is_there.unsqueeze(1)?)?;
    let by_moment = said.reshape((BATCH, MOST_CANDIDATES, ()))?;
    let others = by_moment.sum_keepdim(1)?.broadcast_sub(&by_moment)?.reshape(said.shape())?;
    Ok(layer(3, &layer(2, &Tensor::cat(&[alone, others], 1)?)?.relu()?)?)
}

/// Rounds the weights to bytes. The features' scaling is folded into the first layer.
fn stored(layers: &[Layer], scaling: &[(f32, f32)]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    for (depth, (weights, biases)) in layers.iter().enumerate() {
        let scaling = |input: usize| if depth == 0 { scaling[input] } else { (0.0, 1.0) };
        for (weights, bias) in weights.t()?.to_vec2::<f32>()?.into_iter().zip(biases.to_vec1::<f32>()?) {
            let weights: Vec<f32> =
                weights.iter().enumerate().map(|(input, weight)| weight * scaling(input).1).collect();
            let scale = weights.iter().fold(1e-12, |most, weight| weight.abs().max(most)) / 127.0;
            let rounded: Vec<i8> = weights.iter().map(|weight| (weight / scale).round() as i8).collect();
            let offsets = rounded
                .iter()
                .enumerate()
                .map(|(input, &weight)| scale * f32::from(weight) * scaling(input).0);
            bytes.extend([scale, bias - offsets.sum::<f32>()].into_iter().flat_map(f32::to_le_bytes));
            bytes.extend(rounded.into_iter().map(i8::cast_unsigned));
        }
    }
    Ok(bytes)
}
