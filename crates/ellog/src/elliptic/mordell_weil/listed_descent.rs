//! The 2-descent of a small curve by the listing of quartics alone, which spares it a class group.

use std::time::Duration;

use super::{Group, RankBound, RankProof, sources};
use crate::{
    base::{budget::Budget, error::Obstacle},
    elliptic::{
        curve::Point,
        selmer::{self, Algebra, Subgroup},
    },
};

/// A larger discriminant is not even factored for this.
const DISCRIMINANT_BITS: u32 = 72;
/// About what PARI's descent and its certification cost together on the smallest curves, beyond the listing's set-up.
const SIFTING_LIMIT: Duration = Duration::from_millis(10);
/// The search for points goes up to this many times the size of the roots, and at least to `LEAST_HEIGHT`.
const HEIGHT_PER_ROOT: f64 = 30.0;
const LEAST_HEIGHT: f64 = 3000.0;

impl Group<'_> {
    /// Proves the rank if the curve is small and small points fill its Selmer group, and says whether it has.
    ///
    /// With no point of order 2, E(ℚ)/2E(ℚ) has the rank as its dimension, and lies in the Selmer group. So if the
    /// classes of n points span the Selmer group, the rank is at most n.
    pub fn descend_by_listing(&mut self, budget: &Budget) -> Result<bool, Obstacle> {
        if self.search.is_listed.is_none() {
            let points = self.points_that_fill_selmer_group(budget)?;
            if let Some(points) = &points {
                self.add_points(points, budget)?;
                let proof = RankProof::TwoDescent { isogeny: 0 };
                self.bounds.push(RankBound { upper: points.len() as u32, proof, hypothesis: None });
            }
            self.search.is_listed = Some(points.is_some());
        }
        Ok(self.search.is_listed == Some(true))
    }

    fn points_that_fill_selmer_group(&mut self, budget: &Budget) -> Result<Option<Vec<Point>>, Obstacle> {
        if self.curve.discriminant.significant_bits() > DISCRIMINANT_BITS {
            return Ok(None);
        }
        let reductions = self.reductions(budget)?.clone();
        let (change, minimal) = (&reductions.minimal, &reductions.minimal.image);
        let algebra = Algebra::new(minimal);
        if selmer::sifting_time(minimal) > SIFTING_LIMIT || algebra.rational_root_count() > 0 {
            return Ok(None);
        }
        let height = (HEIGHT_PER_ROOT * selmer::root_size(minimal)).max(LEAST_HEIGHT);
        let mut points: Vec<Point> = self.span.points.iter().map(|point| change.forward(point)).collect();
        points.extend(sources::small_points(minimal, height as i64, budget)?);
        // The dimension of the Selmer group has the parity that the root number gives, which shows most failures early.
        let has_parity = |count: usize| count.is_multiple_of(2) == (reductions.root_number == 1);
        if points.is_empty() && !has_parity(0) {
            return Ok(None);
        }
        let mut subgroup = Subgroup::trivial(&algebra);
        points.retain(|point| subgroup.extend(algebra.class_of(point)));
        let is_whole = has_parity(points.len()) && selmer::is_whole(minimal, &subgroup, 1, budget)?;
        Ok(is_whole.then(|| points.iter().map(|point| change.backward(point)).collect()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{
        Options,
        elliptic::{
            curve::{Curve, samples},
            selmer::Descent,
        },
    };

    fn listed_rank(curve: &Curve) -> Option<u32> {
        let (options, budget) = (Options::default(), Budget::default());
        let mut group = Group::new(curve, &options, &budget).unwrap();
        let is_listed = group.descend_by_listing(&budget).unwrap();
        assert_eq!(group.rank().is_some_and(|rank| rank.lower == rank.upper), is_listed, "{curve:?}");
        group.rank().map(|rank| rank.upper)
    }

    #[test]
    fn the_listing_gives_the_dimension_of_the_selmer_group_of_pari() {
        let (mut random, mut by_rank) = (fastrand::Rng::with_seed(25), [0; 8]);
        for trial in 0..400 {
            // Every third model is not minimal.
            let scale: i64 = if trial % 3 == 0 { 2 } else { 1 };
            let sizes = [(1, 1), (1, 2), (1, 3), (200, 4), (2000, 6)];
            let coefficients = sizes.map(|(size, weight)| (random.i64(-size..=size) * scale.pow(weight)).into());
            let Some(curve) = Curve::new(coefficients) else { continue };
            if let Some(rank) = listed_rank(&curve) {
                let descent = Descent::new(&curve, 0, &[], &Budget::default()).unwrap().0;
                assert_eq!((descent.dimension, descent.upper), (rank, rank), "{curve:?}");
                by_rank[rank as usize] += 1;
            }
        }
        assert!(by_rank[..4].iter().all(|&count| count >= 5), "{by_rank:?}");
    }

    #[test]
    fn a_class_that_no_small_point_explains_leaves_the_rank_open() {
        // Rank 0 with Sha of order 4, rank 1 with a large generator, and rank 2 with two large generators.
        for coefficients in [[0, -1, 1, -929, -10595], [0, 0, 0, 0, 7823], [0, 0, 0, 0, -9353]] {
            assert_eq!(listed_rank(&samples::curve(coefficients)), None, "{coefficients:?}");
        }
        // The listing says nothing of a curve with a point of order 2.
        assert_eq!(listed_rank(&samples::curve([0, 0, 0, -25, 0])), None);
        assert_eq!(listed_rank(&samples::curve([0, 0, 0, 0, 17])), Some(2));
    }
}
