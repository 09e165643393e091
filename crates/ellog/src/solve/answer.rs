//! What is known of a problem once the work has ended.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Findings, Proof, Scaling};
use crate::{
    Hypothesis,
    base::error::Obstacle,
    language::{Equation, Notation},
    reduce::{Case, CurveCase, FormCase, Pair, Problem, Step, Values},
    routes::thue,
};

/// How much is known about a list of solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    /// These are all the solutions, by published theorems alone.
    Complete,
    /// These are all the solutions, if the hypotheses in `assumes` hold.
    Conditional,
    /// These are solutions, and there may be more.
    Partial,
}

/// The one answer type. The released ones are views of it.
pub(crate) struct Resolution {
    pub problem: Problem,
    pub standing: Standing,
    /// Sorted. If there are scalings, only those that none gives from another.
    pub solutions: Vec<Values>,
    pub scalings: Vec<Scaling>,
    pub steps: Vec<Step>,
    pub cases: Vec<CaseAnswer>,
    /// Whether its one case is the problem itself.
    pub is_whole: bool,
}

/// What is known of one case.
#[derive(Clone)]
#[allow(clippy::large_enum_variant, reason = "most cases are curves")]
pub(crate) enum CaseAnswer {
    Curve(CurveAnswer),
    Form(FormAnswer),
}

#[derive(Clone)]
pub(crate) struct FormAnswer {
    pub case: Arc<FormCase>,
    pub standing: Standing,
    /// Sorted.
    pub solutions: Vec<Pair>,
    pub proof: Option<Arc<thue::Record>>,
}

#[derive(Clone)]
pub(crate) struct CurveAnswer {
    pub equation: Equation,
    pub primes: Vec<u64>,
    pub positive: bool,
    pub standing: Standing,
    /// Sorted.
    pub solutions: Vec<Pair>,
    pub findings: Findings,
    /// Why the list is complete, with the case that it was proved for.
    pub proof: Option<(Arc<CurveCase>, Arc<Proof>)>,
}

/// How far a list of solutions can be trusted.
#[derive(Clone, Debug)]
pub(crate) struct Standing {
    pub status: Status,
    /// The hypotheses that the list rests on. If it is partial, those of a rank.
    pub assumes: Vec<Hypothesis>,
    /// What is missing and what to try, or a remark on a list that is proved.
    pub reason: Option<String>,
    /// Whether a check failed that only a bug can make fail.
    pub fault: bool,
}

impl CaseAnswer {
    /// An answer that has found nothing.
    pub fn open(case: &Case, obstacle: &Obstacle) -> Self {
        match case {
            Case::Curve(curve) => {
                Self::Curve(CurveAnswer::open(&curve.equation, &curve.primes, curve.positive, obstacle))
            }
            Case::Form(case) => {
                let standing = Standing::new(Some(obstacle), Vec::new(), None);
                Self::Form(FormAnswer { case: case.clone(), standing, solutions: Vec::new(), proof: None })
            }
        }
    }

    pub fn as_curve(&self) -> Option<&CurveAnswer> {
        if let Self::Curve(curve) = self { Some(curve) } else { None }
    }

    pub fn standing(&self) -> &Standing {
        let (Self::Curve(CurveAnswer { standing, .. }) | Self::Form(FormAnswer { standing, .. })) = self;
        standing
    }

    pub fn solutions(&self) -> &[Pair] {
        let (Self::Curve(CurveAnswer { solutions, .. }) | Self::Form(FormAnswer { solutions, .. })) = self;
        solutions
    }

    pub fn text(&self) -> String {
        match self {
            Self::Curve(curve) => curve.equation.to_string(),
            Self::Form(form) => form.case.statement().print(Notation::Text),
        }
    }
}

impl Standing {
    /// The one place where a status is decided: by what stopped the proof, if anything did, and by its hypotheses.
    pub fn new(obstacle: Option<&Obstacle>, mut assumes: Vec<Hypothesis>, remark: Option<String>) -> Self {
        assumes.sort();
        assumes.dedup();
        let status = match obstacle {
            Some(_) => Status::Partial,
            None if assumes.is_empty() => Status::Complete,
            None => Status::Conditional,
        };
        let reason = obstacle.map(Obstacle::to_string).or(remark);
        Self { status, assumes, reason, fault: obstacle.is_some_and(Obstacle::is_fault) }
    }

    /// That of a problem with these cases. `obstacle` stopped its reduction, or the way back.
    pub fn of_problem(cases: &[CaseAnswer], obstacle: Option<&Obstacle>) -> Self {
        let assumes = cases.iter().flat_map(|case| case.standing().assumes.iter().copied()).collect();
        let reason = |case: &CaseAnswer| {
            let mut reason = format!("for the case {:.200}, {}", case.text(), case.standing().reason.as_ref()?);
            if cases.len() > 1 && reason.contains("`generators`") {
                reason += ", when you solve that case on its own";
            }
            Some(reason)
        };
        let open: Vec<&CaseAnswer> = cases.iter().filter(|case| case.standing().status == Status::Partial).collect();
        // A fault matters most, and then the first case that is open.
        let worst = open.iter().find(|case| case.standing().fault).or(open.first());
        let (Some(worst), false) = (worst, obstacle.is_some_and(Obstacle::is_fault)) else {
            return Self::new(obstacle, assumes, cases.iter().find_map(reason));
        };
        let count = if open.len() > 1 {
            format!("{} of the {} cases are open; ", open.len(), cases.len())
        } else {
            String::new()
        };
        let obstacle = Obstacle::Open(count + &reason(worst).unwrap_or_default());
        Self { fault: worst.standing().fault, ..Self::new(Some(&obstacle), assumes, None) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Options, language, solve::search_only};

    #[test]
    fn a_fault_in_a_case_or_in_the_way_back_is_one_of_the_problem() {
        let options = Options::default();
        let problem = Problem::new(language::read("x^2 + 7 = 2^n").unwrap().statement, &options).unwrap();
        let mut cases = search_only(problem, &options, "open").unwrap().cases;

        let standing = Standing::of_problem(&cases, Some(&Obstacle::TimedOut));
        assert!(!standing.fault && standing.reason.unwrap().starts_with("3 of the 3 cases are open"));
        let standing = Standing::of_problem(&cases, Some(&Obstacle::fault("a map fails")));
        assert!(standing.fault && standing.reason.unwrap().starts_with("a map fails"));

        let CaseAnswer::Curve(curve) = &mut cases[2] else { panic!() };
        curve.standing = Standing::new(Some(&Obstacle::fault("broken")), Vec::new(), None);
        let standing = Standing::of_problem(&cases, None);
        assert!(standing.fault && standing.status == Status::Partial && standing.reason.unwrap().contains("broken"));
    }
}
