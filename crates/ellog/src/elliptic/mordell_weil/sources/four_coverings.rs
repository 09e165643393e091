//! The lattice search on the 4-coverings above the open Selmer classes.

use std::{
    collections::{BTreeMap, BTreeSet},
    time::Duration,
};

use super::{PointSource, Quest, classes::OpenClass};
use crate::{
    base::{budget::Budget, error::Obstacle, parallel},
    elliptic::{
        curve::Point,
        four_descent::{self, FourCovering},
    },
};

/// With less effort than this, the 2-coverings do as well.
const LEAST_EFFORT: Duration = Duration::from_millis(30);
/// No more classes of one curve are looked at.
const CLASS_LIMIT: usize = 64;
/// A curve whose generator is predicted to be this many times higher than on the best one is left out.
const HEIGHT_RATIO_LIMIT: f64 = 1.5;
/// A point has coordinates near exp(ĥ/8 − this), and seldom a smaller one than by a further e².
const COORDINATE_OFFSET: f64 = 6.5;
/// Searching is worth more than making further coverings, so making them gets this part of the effort.
const MAKING_PART: u32 = 2;
/// New coverings are first searched with these parts of the effort, since the rounds so far have not seen them.
const CATCHING_UP: [u32; 3] = [64, 8, 1];

#[derive(Default)]
pub(super) struct FourCoverings {
    /// By descent and class. The list is empty for a class that is not twice an element of the 4-Selmer group, and
    /// `None` if PARI failed.
    made: BTreeMap<(usize, u32), Option<Vec<FourCovering>>>,
}

/// The descents, those with the smallest predicted generator first, each with that relative height.
fn by_height(quest: &mut Quest, budget: &Budget) -> Result<Vec<(usize, f64)>, Obstacle> {
    let heights = (0..quest.descents.len()).map(|index| Ok((index, quest.relative_height(index, budget)?)));
    let mut heights = heights.collect::<Result<Vec<_>, Obstacle>>()?;
    heights.sort_by(|first, second| first.1.total_cmp(&second.1));
    Ok(heights)
}

impl FourCoverings {
    fn above(&self, class: &OpenClass) -> Option<&[FourCovering]> {
        self.made.get(&(class.descent, class.combination))?.as_deref()
    }

    /// Whether the classes that have been tried show that this one has no covering.
    ///
    /// Those that have one are a group, the kernel of the Cassels pairing. It holds the known points, and its quotient by
    /// them has a dimension for each generator that may be missing.
    fn is_ruled_out(&self, class: &OpenClass, classes: &[OpenClass], quest: &Quest) -> bool {
        let lacks_one = quest.descents[class.descent].upper == quest.span.rank() + 1;
        let rules_out = |other: &OpenClass| match self.above(other) {
            None => false,
            Some([]) => other.coset == class.coset,
            Some(_) => other.coset != class.coset && lacks_one,
        };
        classes.iter().filter(|other| other.descent == class.descent).any(rules_out)
    }

    /// Makes the coverings above more classes, the cheapest first, for about this effort.
    fn make(
        &mut self,
        quest: &Quest,
        classes: &[OpenClass],
        effort: Duration,
        budget: &Budget,
    ) -> Result<(), Obstacle> {
        let mut waiting: Vec<_> =
            classes.iter().filter(|class| !self.made.contains_key(&(class.descent, class.combination))).collect();
        waiting.sort_by_cached_key(|class| four_descent::time(&class.covering));
        let mut planned = Duration::ZERO;
        for class in waiting {
            if self.is_ruled_out(class, classes, quest) {
                continue;
            }
            planned += four_descent::time(&class.covering);
            let has_some = classes.iter().any(|class| self.above(class).is_some_and(|above| !above.is_empty()));
            if planned > if has_some { effort / MAKING_PART } else { effort * MAKING_PART } {
                break;
            }
            budget.report(|| "4-descent".into());
            let coverings = match four_descent::coverings(&class.covering, &quest.descents[class.descent].curve, budget)
            {
                Err(Obstacle::Pari(_)) => None,
                outcome => Some(outcome?),
            };
            self.made.insert((class.descent, class.combination), coverings);
        }
        Ok(())
    }
}

impl PointSource for FourCoverings {
    fn search(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<Vec<Point>, Obstacle> {
        if effort < LEAST_EFFORT || quest.descents.is_empty() {
            return Ok(Vec::new());
        }
        let (heights, mut classes) = (by_height(quest, budget)?, Vec::new());
        for &(index, _) in heights.iter().filter(|(_, height)| *height < heights[0].1 * HEIGHT_RATIO_LIMIT) {
            classes.extend(quest.open_classes(index, CLASS_LIMIT, budget)?);
        }
        let made_before = self.made.len();
        self.make(quest, &classes, effort, budget)?;
        let (mut coverings, mut descents) = (Vec::new(), Vec::new());
        for class in &classes {
            for covering in self.above(class).unwrap_or_default() {
                coverings.push(covering);
                descents.push(class.descent);
            }
        }
        let effort = effort.min(budget.patience()) * parallel::thread_count(quest.threads) as u32;
        let parts = if self.made.len() > made_before { &CATCHING_UP[..] } else { &[1] };
        let each = effort / coverings.len().max(1) as u32;
        let primes: BTreeSet<u64> = parts.iter().map(|&part| four_descent::prime_for(each / part)).collect();
        for prime in primes {
            if let Some((number, vector)) = four_descent::search(&coverings, prime, quest.threads, budget)? {
                let point = coverings[number].image(&quest.descents[descents[number]].curve, &vector)?;
                return quest.accept(descents[number], &[point], budget);
            }
        }
        Ok(Vec::new())
    }

    fn reach(&mut self, quest: &mut Quest, effort: Duration, budget: &Budget) -> Result<f64, Obstacle> {
        let heights = by_height(quest, budget)?;
        let own = heights.iter().find(|(index, _)| *index == 0).map_or(1.0, |(_, own)| own / heights[0].1);
        let seen_sha = quest.descents.first().map_or(1.0, |descent| f64::from(descent.pairing_rank).exp2());
        let prime = four_descent::prime_for(effort * parallel::thread_count(quest.threads) as u32);
        Ok(8.0 * (four_descent::radius(prime).ln() + COORDINATE_OFFSET) * own * seen_sha)
    }
}
