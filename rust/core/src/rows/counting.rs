//! A lower bound from the sizes of classes, for graphs too hard for the engines to prove much.
//!
//! Telling the members of a class of size s apart takes log s bits each. A landmark yields the
//! entropy of the way it splits the classes, and beside other landmarks it yields no more than
//! alone. So the best landmarks must add up to the bits needed.

use metricdim_hitting::{Meter, Result};

use super::classes::Classes;

/// The fewest `candidates` that can, with `landmarks`, tell `items` things apart. `column` gives
/// the distance of each from one vertex.
pub fn fewest_landmarks<D: Ord + Copy>(
    items: usize,
    (landmarks, candidates): (&[u32], &[u32]),
    mut column: impl FnMut(u32, &mut Meter) -> Result<Vec<D>>,
    meter: &mut Meter,
) -> Result<usize> {
    let bits = |classes: &Classes| {
        classes.iter().map(|class| class.len() as f64 * (class.len() as f64).log2()).sum::<f64>()
    };
    let mut split = |mut classes: Classes, v: u32| {
        let distances = column(v, meter)?;
        meter.spend(classes.refine(|item| distances[item as usize]))?;
        Ok(classes)
    };
    let classes =
        landmarks.iter().try_fold(Classes::new(items), |classes, &v| split(classes, v))?;
    let needed = bits(&classes);
    let yields = candidates.iter().map(|&v| Ok(needed - bits(&split(classes.clone(), v)?)));
    let mut yields = yields.collect::<Result<Vec<f64>>>()?;
    yields.sort_unstable_by(|a, b| b.total_cmp(a));
    // The margin is far above any rounding error.
    let mut missing = needed * (1.0 - 1e-6);
    let mut count = 0;
    while missing > 0.0 && count < yields.len() {
        missing -= yields[count];
        count += 1;
    }
    Ok(count)
}
