//! The whole solver, on rows that it sees only through a source.

use fastrand::Rng;

use super::{random_control, subsets};
use crate::{
    Bounds, Control, Lists, Meter, Permutation, Result, Resumable, RowSource, Solver, Terms, Work,
};

/// A few random rows in all their rotations.
#[derive(Clone)]
struct Rotations {
    elements: u32,
    need: usize,
    rows: Vec<Vec<u32>>,
}

impl Rotations {
    fn missed_by(&self, set: &[u32]) -> impl Iterator<Item = &Vec<u32>> {
        self.rows.iter().filter(|row| row.iter().filter(|v| set.contains(v)).count() < self.need)
    }
}

impl RowSource for Rotations {
    fn missed(&mut self, set: &[u32], entries: usize, _: &mut Meter) -> Result<Lists> {
        let mut rows = Lists::default();
        self.missed_by(set).take(entries.min(3)).for_each(|row| rows.push(row.iter().copied()));
        Ok(rows)
    }

    fn symmetry_work(&self) -> Option<Work> {
        Some(0)
    }

    fn symmetries(&self, colours: &[u32], _: &Control) -> Result<Vec<Permutation>> {
        let n = self.elements;
        let turns = (1..n).map(|by| (0..n).map(|v| (v + by) % n).collect::<Permutation>());
        Ok(turns
            .filter(|g| g.iter().zip(colours).all(|(&v, &c)| colours[v as usize] == c))
            .collect())
    }
}

fn random_problem(rng: &mut Rng) -> (Rotations, Terms) {
    let (n, need) = (rng.u32(4..12), rng.usize(1..3));
    let mut rows = Vec::new();
    for _ in 0..rng.u32(1..4) {
        let width = rng.usize(2..5);
        let first = rng.choose_multiple(0..n, width);
        rows.extend((0..n).map(|by| first.iter().map(|v| (v + by) % n).collect::<Vec<_>>()));
    }
    rows.iter_mut().for_each(|row| row.sort_unstable());
    let mut terms = Terms { redundancy: need as u32, ..Terms::unit(n as usize) };
    match rng.u8(..4) {
        0 => terms.costs.iter_mut().for_each(|cost| *cost = rng.u128(..4)),
        1 => terms.allowed.iter_mut().for_each(|allowed| *allowed = rng.u8(..5) > 0),
        _ => {}
    }
    (Rotations { elements: n, need, rows }, terms)
}

#[test]
fn the_optimum_and_its_count_are_those_of_brute_force() {
    for seed in 0..400 {
        let mut rng = Rng::with_seed(seed);
        let ((source, terms), control) = (random_problem(&mut rng), random_control(&mut rng));
        let is_solution = |set: &Vec<u32>| {
            set.iter().all(|&v| terms.allowed[v as usize]) && source.missed_by(set).next().is_none()
        };
        let costs: Vec<_> =
            subsets(source.elements).filter(is_solution).map(|set| terms.cost_of(&set)).collect();
        let optimum = costs.iter().copied().min().unwrap_or(Bounds::INFEASIBLE);

        let mut search = Solver::new(Box::new(source.clone()), terms.clone(), &[], 0);
        while !search.bounds().is_settled() {
            search.advance(rng.u64(..100_000), &control).unwrap();
            let bounds = search.bounds();
            assert!(bounds.lower <= optimum && optimum <= bounds.upper(), "seed {seed}");
            assert!(bounds.best.iter().all(|(_, set)| is_solution(set)), "seed {seed}");
        }
        let optima =
            Solver::optima(Box::new(source), terms, &Lists::default(), &mut Meter::new(&control))
                .unwrap();
        let count = optima.map(|optima| optima.count(&control).unwrap()).unwrap_or_default();
        assert_eq!(count, costs.iter().filter(|&&cost| cost == optimum).count().into());
    }
}
