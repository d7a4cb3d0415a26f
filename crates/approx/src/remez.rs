//! The Remez exchange on a grid.

use crate::wide::Wide;

pub(crate) struct Point {
    pub at: f64,
    pub value: Wide,
    pub scale: f64,
}

const MAX_ROUNDS: usize = 8;

/// The coefficients of the minimax polynomial of this degree, if its error is within `tolerance`.
/// The grid is spaced like Chebyshev's points.
pub(crate) fn exchange(grid: &[Point], degree: usize, tolerance: f64) -> Option<Vec<Wide>> {
    let count = degree + 2;
    let mut reference: Vec<usize> =
        (0..count).map(|i| i * (grid.len() - 1) / (count - 1)).collect();
    let mut best = None;
    for _ in 0..MAX_ROUNDS {
        let (coefficients, level) = levelled(grid, &reference);
        // No polynomial of this degree does better than the level (de la Vallée Poussin).
        if level.is_nan() || level > tolerance {
            break;
        }
        let error = |point: &Point| {
            let horner = |sum: Wide, c: &Wide| sum * point.at.into() + *c;
            (coefficients.iter().rev().fold(0.0.into(), horner) - point.value).high / point.scale
        };
        let errors: Vec<f64> = grid.iter().map(error).collect();
        let worst = errors.iter().fold(0.0, |worst: f64, error| worst.max(error.abs()));
        if worst <= tolerance {
            best = Some(coefficients);
        }
        reference = peaks(&errors, count);
        if worst <= 1.02 * level || worst < tolerance / 1024.0 || reference.len() < count {
            break;
        }
    }
    best
}

/// The polynomial whose scaled error has one size and alternating signs on the reference, and that
/// size.
fn levelled(grid: &[Point], reference: &[usize]) -> (Vec<Wide>, f64) {
    let points: Vec<&Point> = reference.iter().map(|&i| &grid[i]).collect();
    let nodes: Vec<f64> = points.iter().map(|point| point.at).collect();
    let signed = points.iter().zip([1.0, -1.0].iter().cycle()).map(|(p, s)| (p.scale * s).into());
    let values = crate::Interpolant::new(&nodes, points.iter().map(|p| p.value)).differences;
    let signs = crate::Interpolant::new(&nodes, signed).differences;
    // The level is what cancels the highest divided difference.
    let last = nodes.len() - 1;
    let level = values[last] / signs[last];
    let mut coefficients: Vec<Wide> = (0..last).map(|i| values[i] - level * signs[i]).collect();
    for start in (0..last - 1).rev() {
        for i in start..last - 1 {
            coefficients[i] = coefficients[i] - coefficients[i + 1] * nodes[start].into();
        }
    }
    (coefficients, level.high.abs())
}

/// Up to `count` alternating extremes, the largest among them.
fn peaks(errors: &[f64], count: usize) -> Vec<usize> {
    let mut peaks: Vec<usize> = Vec::new();
    for (i, error) in errors.iter().enumerate() {
        match peaks.last_mut() {
            Some(last) if (errors[*last] < 0.0) == (*error < 0.0) => {
                if error.abs() > errors[*last].abs() {
                    *last = i;
                }
            }
            _ => peaks.push(i),
        }
    }
    while peaks.len() > count {
        let last = peaks.len() - 1;
        peaks.remove(if errors[peaks[0]].abs() < errors[peaks[last]].abs() { 0 } else { last });
    }
    peaks
}
