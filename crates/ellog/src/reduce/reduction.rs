//! The cases of a problem, and the way back from the solutions of each.

use std::{collections::BTreeMap, sync::Arc};

use rug::Rational;

use super::{Case, Pair, Scaling, Step, Values, cover::Back, posed::Posed};
use crate::base::{budget::Budget, error::Failure};

pub(crate) struct Reduction {
    pub steps: Vec<Step>,
    /// Distinct, in the order of the steps.
    pub cases: Vec<Arc<Case>>,
    /// Every solution comes from a listed one by applying these any number of times.
    pub scalings: Vec<Scaling>,
    /// `None` if the one case is the problem itself.
    posed: Option<Arc<Posed>>,
    /// The maps to candidates, by the place of their case. Those that need no case have none.
    ways_back: BTreeMap<Option<usize>, Vec<Back<Vec<Rational>>>>,
}

impl Reduction {
    /// The reduction of a problem that is a case already.
    pub fn whole(case: Case) -> Self {
        Self {
            steps: Vec::new(),
            cases: vec![Arc::new(case)],
            scalings: Vec::new(),
            posed: None,
            ways_back: BTreeMap::new(),
        }
    }

    pub(super) fn new(posed: Arc<Posed>, budget: &Budget) -> Result<Self, Failure> {
        let (cover, scalings) = posed.cover(budget)?;
        let (mut cases, mut ways_back) = (Vec::<Arc<Case>>::new(), BTreeMap::<_, Vec<_>>::new());
        for (case, back) in cover.parts {
            let place = case.map(|case| {
                let known = cases.iter().position(|known| known.key() == case.key());
                known.unwrap_or_else(|| {
                    cases.push(case);
                    cases.len() - 1
                })
            });
            ways_back.entry(place).or_default().push(back);
        }
        Ok(Self { steps: cover.steps, cases, scalings, posed: Some(posed), ways_back })
    }

    pub fn is_whole(&self) -> bool {
        self.posed.is_none()
    }

    /// The solutions of the problem that need no case.
    pub fn known_solutions(&self) -> Result<Vec<Values>, Failure> {
        self.solutions(None, &[])
    }

    /// The solutions of the problem that come from these solutions of the case at this place.
    pub fn map_back(&self, case: usize, solutions: &[Pair]) -> Result<Vec<Values>, Failure> {
        self.solutions(Some(case), solutions)
    }

    fn solutions(&self, case: Option<usize>, pairs: &[Pair]) -> Result<Vec<Values>, Failure> {
        let Some(posed) = &self.posed else { return Ok(pairs.iter().map(|pair| pair.to_vec()).collect()) };
        let mut candidates = Vec::new();
        for back in self.ways_back.get(&case).into_iter().flatten() {
            candidates.extend(back(pairs)?);
        }
        Ok(posed.solutions_among(candidates, &self.scalings)?)
    }
}
