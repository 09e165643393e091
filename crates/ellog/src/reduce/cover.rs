//! Finitely many cases, and a map from their solutions to candidates that include every solution of a problem.

use std::{collections::BTreeSet, sync::Arc};

use rug::Rational;

use super::{
    Case, limits,
    step::{Rule, Step},
};
use crate::{Error, base::error::Failure};

pub(crate) type Pair = [Rational; 2];

/// A map from the solutions of a case, with its unknowns sorted by name, to candidates.
pub(super) type Back<T> = Box<dyn Fn(&[Pair]) -> Result<Vec<T>, Failure> + Send + Sync>;

pub(super) struct Cover<T> {
    pub steps: Vec<Step>,
    /// Each case with its way back, in the order of the steps. Candidates that need no case have none.
    pub parts: Vec<(Option<Case>, Back<T>)>,
}

/// What a cover may hold.
pub(super) trait Candidate: Clone + Ord + Send + Sync + 'static {}
impl<T: Clone + Ord + Send + Sync + 'static> Candidate for T {}

impl Cover<Pair> {
    pub fn of_case(case: Case) -> Self {
        let steps = vec![Step::new(Rule::Case, [case.text()])];
        Self { steps, parts: vec![(Some(case), Box::new(|solutions| Ok(solutions.to_vec())))] }
    }
}

impl<T: Candidate> Cover<T> {
    /// Candidates that need no case.
    pub fn known(candidates: Vec<T>) -> Self {
        Self { steps: Vec::new(), parts: vec![(None, Box::new(move |_| Ok(candidates.clone())))] }
    }

    /// No candidates, for the reason that `step` gives.
    pub fn empty(step: Step) -> Self {
        Self { steps: vec![step], parts: Vec::new() }
    }

    pub fn union(covers: Vec<Self>) -> Result<Self, Error> {
        let mut union = Self { steps: Vec::new(), parts: Vec::new() };
        for cover in covers {
            union.steps.extend(cover.steps);
            union.parts.extend(cover.parts);
        }
        if union.parts.len() > limits::CASES {
            limits::check_cases(BTreeSet::from_iter(union.cases().map(Case::key)).len())?;
        }
        Ok(union)
    }

    /// A case may occur more than once.
    pub fn cases(&self) -> impl Iterator<Item = &Case> {
        self.parts.iter().filter_map(|(case, _)| case.as_ref())
    }

    /// Whether a case has a higher genus. Such a cover is a last resort, since its curves have large coefficients.
    pub fn is_folded(&self) -> bool {
        self.cases().any(|case| matches!(case, Case::Curve(curve) if curve.shape.is_folded()))
    }

    /// This cover, with `step` coming first.
    pub fn after(mut self, step: Step) -> Self {
        self.steps.insert(0, step);
        self
    }

    /// This cover, as what holds within `step`.
    pub fn under(mut self, step: Step) -> Self {
        self.steps.iter_mut().for_each(|inner| inner.depth += 1);
        self.after(step)
    }

    /// The cover whose candidates are what `back` gives for each of these.
    pub fn then<U>(self, back: impl Fn(&T) -> Result<Vec<U>, Failure> + Send + Sync + 'static) -> Cover<U> {
        let back = Arc::new(back);
        let extend = |(case, earlier): (_, Back<T>)| {
            let back = back.clone();
            let whole: Back<U> = Box::new(move |solutions| {
                let mut mapped = Vec::new();
                for candidate in BTreeSet::from_iter(earlier(solutions)?) {
                    mapped.extend(back(&candidate)?);
                }
                Ok(mapped)
            });
            (case, whole)
        };
        Cover { steps: self.steps, parts: self.parts.into_iter().map(extend).collect() }
    }

    /// The candidates that need no case.
    pub fn known_candidates(&self) -> Result<Vec<T>, Failure> {
        let mut candidates = Vec::new();
        for (_, back) in self.parts.iter().filter(|(case, _)| case.is_none()) {
            candidates.extend(back(&[])?);
        }
        Ok(candidates)
    }
}

/// The first cover that is not folded, or else the first that is, or else the first refusal.
pub(super) struct Choice<T> {
    best: Option<Result<Cover<T>, Error>>,
}

impl<T: Candidate> Choice<T> {
    pub fn new() -> Self {
        Self { best: None }
    }

    /// Tries one more way, unless a good one is known.
    pub fn offer(&mut self, way: impl FnOnce() -> Result<Cover<T>, Failure>) -> Result<(), Failure> {
        if matches!(&self.best, Some(Ok(cover)) if !cover.is_folded()) {
            return Ok(());
        }
        match (way(), &self.best) {
            (Err(Failure::Refused(error)), None) => self.best = Some(Err(error)),
            (Err(Failure::Refused(_)), Some(_)) => {}
            (Err(stopped), _) => return Err(stopped),
            (Ok(cover), Some(Ok(_))) if cover.is_folded() => {}
            (Ok(cover), _) => self.best = Some(Ok(cover)),
        }
        Ok(())
    }

    /// The same for a way whose refusal would not name the real cause.
    pub fn offer_quietly(&mut self, way: impl FnOnce() -> Result<Cover<T>, Failure>) -> Result<(), Failure> {
        let was_empty = self.best.is_none();
        self.offer(way)?;
        self.best.take_if(|best| was_empty && best.is_err());
        Ok(())
    }

    /// `None` if nothing was offered.
    pub fn best(self) -> Option<Result<Cover<T>, Failure>> {
        self.best.map(|best| Ok(best?))
    }
}
