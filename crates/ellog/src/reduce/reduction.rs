//! The cases of a problem, and the way back from the solutions of each.

use std::{collections::BTreeMap, sync::Arc};

use rug::Rational;

use super::{Case, CurveCase, Pair, Repertoire, Rule, Scaling, Step, Values, cover::Back, posed::Posed};
use crate::base::{budget::Budget, error::Failure};

pub(crate) struct Reduction {
    pub steps: Vec<Step>,
    /// Distinct, in the order of the steps.
    pub cases: Vec<Case>,
    /// Every solution comes from a listed one by applying these any number of times.
    pub scalings: Vec<Scaling>,
    /// `None` if the one case is the problem itself.
    posed: Option<Arc<Posed>>,
    /// The maps to candidates, by the place of their case. Those that need no case have none.
    ways_back: BTreeMap<Option<usize>, Vec<Back<Vec<Rational>>>>,
}

impl Reduction {
    /// The reduction of a problem that is a case already.
    pub fn whole(case: CurveCase) -> Self {
        Self {
            steps: Vec::new(),
            cases: vec![Case::Curve(Arc::new(case))],
            scalings: Vec::new(),
            posed: None,
            ways_back: BTreeMap::new(),
        }
    }

    pub(super) fn new(posed: Arc<Posed>, repertoire: Repertoire, budget: &Budget) -> Result<Self, Failure> {
        let (cover, scalings) = posed.cover(repertoire, budget)?;
        let (mut cases, mut places, mut ways_back) = (Vec::new(), BTreeMap::new(), BTreeMap::<_, Vec<_>>::new());
        for (case, back) in cover.parts {
            let place = case.map(|case| {
                *places.entry(case.key()).or_insert_with(|| {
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

    /// Whether it rests on PARI's `thue`, as no new proof does.
    pub fn trusts_floats(&self) -> bool {
        self.steps.iter().any(|step| step.rule == Rule::SingularPointThue)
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
