//! The Selmer classes that no known point explains, on each curve of the isogeny class.

use std::collections::{BTreeMap, btree_map::Entry};

use super::Quest;
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::{Point, Reductions, Torsion},
        l_series,
        mordell_weil::Span,
        selmer::{Algebra, Covering, Descent, Subgroup},
    },
};

/// Combinations are taken from this many basis elements at most.
const DIMENSION_LIMIT: u32 = 16;

/// What the search knows of the curve of one descent.
pub(in crate::elliptic::mordell_weil) struct Classes {
    algebra: Algebra,
    selmer: Subgroup,
    torsion: Torsion,
    /// The points that are known on this curve, and the rank of the span on E that they came from.
    span: Span,
    source_rank: Option<u32>,
    /// The coverings that have been made, by their combination of the basis of `selmer`.
    coverings: BTreeMap<u32, Covering>,
}

/// A class that holds no known point.
#[derive(Clone)]
pub(super) struct OpenClass {
    /// The index of its descent.
    pub descent: usize,
    pub combination: u32,
    /// Two classes have the same number here if they differ by the class of a known point.
    pub coset: u32,
    pub covering: Covering,
}

impl Classes {
    fn new(descent: &Descent, budget: &Budget) -> Result<Self, Obstacle> {
        let (basis, selmer) = descent.basis(budget)?;
        Ok(Self {
            algebra: Algebra::new(&descent.curve),
            selmer,
            torsion: Torsion::new(&descent.curve, budget)?,
            span: Span::default(),
            source_rank: None,
            coverings: (0..).map(|index| 1 << index).zip(basis).collect(),
        })
    }

    /// The first `limit` combinations outside the span of the known points, those of few basis elements first.
    /// Each comes with its coset.
    fn open(&self, dimension: u32, limit: usize) -> Vec<(u32, u32)> {
        let mut known = Subgroup::trivial_like(&self.selmer);
        for point in self.span.points.iter().chain(&self.torsion.generators()) {
            known.extend(self.algebra.class_of(point));
        }
        let explained: Vec<u32> =
            known.basis().iter().filter_map(|class| self.selmer.likely_combination(class)).collect();
        let mut echelon: Vec<u32> = Vec::new();
        let reduced =
            |echelon: &[u32], combination: u32| echelon.iter().fold(combination, |rest, row| rest.min(rest ^ row));
        explained.into_iter().for_each(|combination| echelon.push(reduced(&echelon, combination)));
        let all =
            (1..1 << dimension.min(DIMENSION_LIMIT)).map(|combination| (combination, reduced(&echelon, combination)));
        let mut open: Vec<(u32, u32)> = all.filter(|&(_, coset)| coset != 0).collect();
        open.sort_by_key(|(combination, _)| combination.count_ones());
        open.truncate(limit);
        open
    }
}

impl Quest<'_> {
    /// The open classes of one descent, at most `limit` of them.
    pub(super) fn open_classes(
        &mut self,
        index: usize,
        limit: usize,
        budget: &Budget,
    ) -> Result<Vec<OpenClass>, Obstacle> {
        let descent = &self.descents[index];
        let classes = self.classes_of(index, budget)?;
        let open = classes.open(descent.dimension, limit);
        let class = |(combination, coset): (u32, u32)| {
            let covering = match classes.coverings.entry(combination) {
                Entry::Occupied(entry) => entry.into_mut(),
                Entry::Vacant(entry) => {
                    entry.insert(Covering::of_class(&classes.selmer.element(combination), &descent.curve, budget)?)
                }
            };
            Ok(OpenClass { descent: index, combination, coset, covering: covering.clone() })
        };
        open.into_iter().map(class).collect()
    }

    fn classes_of(&mut self, index: usize, budget: &Budget) -> Result<&mut Classes, Obstacle> {
        let descent = &self.descents[index];
        let classes = match self.classes.entry(index) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Classes::new(descent, budget)?),
        };
        if classes.source_rank != Some(self.span.rank()) {
            let images = descent.forward(&self.span.points, budget)?;
            classes.span = classes.span.with(&images, &descent.curve, &classes.torsion, budget)?;
            classes.source_rank = Some(self.span.rank());
        }
        Ok(classes)
    }

    /// Whether a point has been found on the curve of a descent that raises the rank.
    pub(super) fn is_new(&self, index: usize) -> bool {
        self.classes.get(&index).is_some_and(|classes| classes.span.rank() > self.span.rank())
    }

    /// Notes points that were found on the curve of a descent, and gives their images on E.
    pub(super) fn accept(&mut self, index: usize, points: &[Point], budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        if points.is_empty() {
            return Ok(Vec::new());
        }
        let (descent, curve) = (&self.descents[index], self.curve);
        let classes = self.classes_of(index, budget)?;
        classes.span = classes.span.with(points, &descent.curve, &classes.torsion, budget)?;
        descent.back(curve, points, budget)
    }

    /// By BSD, the height of the missing generator on the curve of a descent, up to a factor that all of them share.
    ///
    /// The part of Sha that the descent has seen is allowed for.
    pub(super) fn relative_height(&mut self, index: usize, budget: &Budget) -> Result<f64, Obstacle> {
        let descent = &self.descents[index];
        let (reductions, classes) = (Reductions::new(&descent.curve, budget)?, self.classes_of(index, budget)?);
        let one = ellog_arb::Ball::from_i64(1, 64);
        let product = l_series::regulator_times_sha(&one, &reductions, &classes.torsion, budget)?;
        Ok((product / &classes.span.regulator).to_f64() / f64::from(descent.pairing_rank).exp2())
    }
}
