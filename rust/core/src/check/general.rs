//! The check for every variant, from the distances of each landmark.

use metricdim_hitting::{Control, Meter, Result, ensure_memory};

use super::split;
use crate::question::{Distance, Item, Pairs, Question, Separation, reading_of};

/// Two items that the distinct `landmarks` do not tell apart as the problem asks, if any.
pub fn unresolved_items<D: Distance>(
    question: &Question<D>,
    landmarks: &[u32],
    control: &Control,
) -> Result<Option<(Item, Item)>> {
    let (readings, items) = (&question.readings, question.items());
    let need = question.redundancy as usize;
    let mut meter = Meter::new(control);
    let everything = || vec![(0..items.len() as u32).collect::<Vec<u32>>()];
    let named = |(u, v): (u32, u32)| (items[u.min(v) as usize], items[u.max(v) as usize]);
    if items.len() < 2 {
        return Ok(None);
    }

    // These two need only one landmark's distances at a time.
    if question.variant.pairs == Pairs::Neighbours {
        let mut short: Vec<(Item, usize)> =
            readings.edges.iter().map(|&edge| (edge, need)).collect();
        for &landmark in landmarks {
            if short.is_empty() {
                break;
            }
            let distances = readings.from(landmark);
            short.retain_mut(|([u, v], need)| {
                *need -= usize::from(distances[*u as usize] != distances[*v as usize]);
                *need > 0
            });
            meter.spend(readings.work())?;
        }
        return Ok(short.first().map(|&([u, v], _)| named((u, v))));
    }
    if need == 1 && question.variant.separation == Separation::Readings {
        let mut groups = everything();
        for &landmark in landmarks {
            if groups.is_empty() {
                break;
            }
            let distances = readings.from(landmark);
            groups = split(groups, |item| reading_of(items[item as usize], &distances));
            meter.spend(2 * readings.work())?;
        }
        return Ok(groups.first().map(|group| named((group[0], group[1]))));
    }

    ensure_memory(items.len() * (32 + landmarks.len() * size_of::<D>()))?;
    let mut codes: Vec<Vec<D>> =
        items.iter().map(|_| Vec::with_capacity(landmarks.len())).collect();
    for &landmark in landmarks {
        let distances = readings.from(landmark);
        codes
            .iter_mut()
            .zip(&items)
            .for_each(|(code, &item)| code.push(reading_of(item, &distances)));
        meter.spend(readings.work() + 4 * items.len())?;
    }
    let pair = match question.variant.separation {
        Separation::ShortestPaths => not_strongly_resolved(question, &codes, &mut meter)?,
        Separation::Multisets => {
            codes.iter_mut().for_each(|code| code.sort_unstable());
            split(everything(), |v| &codes[v as usize]).first().map(|group| (group[0], group[1]))
        }
        other => too_alike(&codes, need, other == Separation::Differences, &mut meter)?,
    };
    Ok(pair.map(named))
}

/// Two codes that differ in fewer than `need` places; with `shift`, after adding some constant to
/// one of them. If the places are cut into `need` stretches, such codes agree on a whole stretch.
fn too_alike<D: Distance>(
    codes: &[Vec<D>],
    need: usize,
    shift: bool,
    meter: &mut Meter,
) -> Result<Option<(u32, u32)>> {
    let places = codes[0].len();
    if places < need {
        return Ok(Some((0, 1)));
    }
    for first in 0..need {
        let base = |v: u32| if shift { codes[v as usize][first] } else { D::default() };
        let mut groups = vec![(0..codes.len() as u32).collect::<Vec<u32>>()];
        for place in (first..places).step_by(need) {
            groups = split(groups, |v| codes[v as usize][place] - base(v));
            meter.spend(20 * groups.iter().map(Vec::len).sum::<usize>())?;
        }
        // Short stretches leave so many pairs that trying all of them, once, is less work.
        let pairs: usize = groups.iter().map(|group| group.len().pow(2)).sum();
        let tries_all = !shift && pairs.saturating_mul(need) > 2 * codes.len().pow(2);
        if tries_all {
            groups = vec![(0..codes.len() as u32).collect()];
        }
        for group in &groups {
            for (i, &u) in group.iter().enumerate() {
                let alike = |&&v: &&u32| {
                    let pairs = codes[u as usize].iter().zip(&codes[v as usize]);
                    pairs.filter(|&(&a, &b)| a - b != base(u) - base(v)).take(need).count() < need
                };
                if let Some(&v) = group[..i].iter().find(alike) {
                    return Ok(Some((u, v)));
                }
                meter.spend(i * places)?;
            }
        }
        if tries_all {
            break;
        }
    }
    Ok(None)
}

fn not_strongly_resolved<D: Distance>(
    question: &Question<D>,
    codes: &[Vec<D>],
    meter: &mut Meter,
) -> Result<Option<(u32, u32)>> {
    let (readings, need) = (&question.readings, question.redundancy as usize);
    for u in 0..readings.order() {
        let onward = readings.from(u as u32);
        let back =
            if readings.is_undirected_network() { onward.clone() } else { readings.to(u as u32) };
        for v in 0..u {
            let resolves =
                |(&to_u, &to_v): (&D, &D)| (to_v == to_u + onward[v]) | (to_u == to_v + back[v]);
            // Whole chunks are counted without branching, which the compiler turns into vector code.
            let mut count = 0;
            let enough = codes[u].chunks(32).zip(codes[v].chunks(32)).any(|(a, b)| {
                count +=
                    a.iter().zip(b).map(|pair| u32::from(resolves(pair))).sum::<u32>() as usize;
                count >= need
            });
            if !enough {
                return Ok(Some((u as u32, v as u32)));
            }
        }
        meter.spend(readings.work() + u * codes[u].len() / 4)?;
    }
    Ok(None)
}
