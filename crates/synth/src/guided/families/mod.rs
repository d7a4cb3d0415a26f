//! The families of reductions, one a file.

mod carried;
mod flip;
mod permutation;
mod reflection;
mod scaling;
mod shift;
mod sign;

use cand::Family;

use super::explorer::Explorer;

type Explore = fn(&mut Explorer);

/// In order: each may build on what the earlier ones found.
pub(super) const ALL: &[(Family, Explore)] = &[
    (Family::Permutation, permutation::explore),
    (Family::Flip, flip::explore),
    (Family::Shift, shift::explore),
    (Family::Reflection, reflection::explore),
    (Family::Scaling, scaling::explore),
    (Family::Carried, carried::explore),
    (Family::Sign, sign::explore),
];
