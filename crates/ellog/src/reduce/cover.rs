//! Finitely many cases, and a map from their solutions to candidates that include every solution of a problem.

use std::collections::{BTreeMap, BTreeSet};

use rug::Rational;

use super::{limits, step::Step};
use crate::{Error, base::error::Failure};

pub(crate) type Pair = [Rational; 2];

/// An equation in two unknowns, to be solved in S-integers.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Case {
    pub equation: String,
    pub primes: Vec<u64>,
}

/// The solutions of each case, with the unknowns sorted by name.
pub(crate) type Solved = BTreeMap<Case, Vec<Pair>>;

type Gather<T> = Box<dyn Fn(&Solved) -> Result<Vec<T>, Failure>>;

pub(crate) struct Cover<T> {
    pub steps: Vec<Step>,
    /// Distinct, in the order of the steps.
    pub cases: Vec<Case>,
    /// Whether a case is not known to have genus 1, so that it may yet be refused.
    pub(super) is_doubtful: bool,
    gather: Gather<T>,
}

impl Cover<Pair> {
    pub(super) fn of_case(case: Case, is_doubtful: bool) -> Self {
        let cases = vec![case.clone()];
        let gather = Box::new(move |solved: &Solved| Ok(solved.get(&case).cloned().unwrap_or_default()));
        Self { steps: Vec::new(), cases, is_doubtful, gather }
    }
}

impl<T: Clone + Ord + 'static> Cover<T> {
    /// Candidates that need no case.
    pub(super) fn known(candidates: Vec<T>) -> Self {
        Self {
            steps: Vec::new(),
            cases: Vec::new(),
            is_doubtful: false,
            gather: Box::new(move |_| Ok(candidates.clone())),
        }
    }

    /// No candidates, for the reason that `step` gives.
    pub(super) fn empty(step: Step) -> Self {
        Self::known(Vec::new()).after(step)
    }

    pub(super) fn union(covers: Vec<Self>) -> Result<Self, Error> {
        let (mut union, mut parts) = (Self::known(Vec::new()), Vec::new());
        for cover in covers {
            union.steps.extend(cover.steps);
            union.cases.extend(cover.cases);
            union.is_doubtful |= cover.is_doubtful;
            parts.push(cover.gather);
        }
        let mut seen = BTreeSet::new();
        union.cases.retain(|case| seen.insert(case.clone()));
        limits::check_cases(union.cases.len())?;
        union.gather =
            Box::new(move |solved| Ok(parts.iter().map(|part| part(solved)).collect::<Result<Vec<_>, _>>()?.concat()));
        Ok(union)
    }

    /// This cover, with `step` coming first.
    pub(super) fn after(mut self, step: Step) -> Self {
        self.steps.insert(0, step);
        self
    }

    /// This cover, as what holds within `step`.
    pub(super) fn under(mut self, step: Step) -> Self {
        self.steps.iter_mut().for_each(|inner| inner.depth += 1);
        self.after(step)
    }

    /// The cover whose candidates are what `back` gives for each of these.
    pub(super) fn then<U>(self, back: impl Fn(&T) -> Result<Vec<U>, Failure> + 'static) -> Cover<U> {
        let Self { steps, cases, is_doubtful, gather } = self;
        let gather = Box::new(move |solved: &Solved| {
            let mut mapped = Vec::new();
            for candidate in BTreeSet::from_iter(gather(solved)?) {
                mapped.extend(back(&candidate)?);
            }
            Ok(mapped)
        });
        Cover { steps, cases, is_doubtful, gather }
    }

    pub fn candidates(&self, solved: &Solved) -> Result<Vec<T>, Failure> {
        (self.gather)(solved)
    }
}

/// The first cover that is not doubtful, or else the first that is, or else the first refusal.
pub(super) struct Choice<T> {
    best: Option<Result<Cover<T>, Error>>,
}

impl<T> Choice<T> {
    pub fn new() -> Self {
        Self { best: None }
    }

    /// Tries one more way, unless a good one is known.
    pub fn offer(&mut self, way: impl FnOnce() -> Result<Cover<T>, Failure>) -> Result<(), Failure> {
        if matches!(&self.best, Some(Ok(cover)) if !cover.is_doubtful) {
            return Ok(());
        }
        match (way(), &self.best) {
            (Err(Failure::Refused(error)), None) => self.best = Some(Err(error)),
            (Err(Failure::Refused(_)), Some(_)) => {}
            (Err(stopped), _) => return Err(stopped),
            (Ok(cover), Some(Ok(_))) if cover.is_doubtful => {}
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
