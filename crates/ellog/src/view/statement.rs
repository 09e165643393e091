//! What is claimed, and what that rests on.

use super::{
    counted,
    document::{Block, verbatim},
    latex,
    writer::Writer,
};
use crate::{
    Hypothesis, Status, Versions,
    base::versions::versions,
    elliptic::mordell_weil::RankProof,
    language::Notation,
    solve::{Proof, Route},
};

/// More primes than this are shown by their ends, if they are all the primes between.
const PRIMES_SHOWN: usize = 12;
const SOLUTIONS_REPEATED: usize = 60;

pub(super) fn hypothesis(hypothesis: Hypothesis) -> &'static str {
    match hypothesis {
        Hypothesis::Grh => "the generalised Riemann hypothesis",
        Hypothesis::Bsd => "the conjecture of Birch and Swinnerton-Dyer",
        Hypothesis::Generators => "that the given points generate the Mordell–Weil group modulo torsion",
    }
}

impl Writer<'_> {
    fn hypotheses(&self) -> Option<String> {
        let names: Vec<&str> = self.answer.standing.assumes.iter().copied().map(hypothesis).collect();
        (!names.is_empty()).then(|| names.join(", and "))
    }

    pub fn statement(&mut self) {
        let answer = self.answer;
        let is_partial = answer.standing.status == Status::Partial;
        self.document.is_theorem = !is_partial;
        let assume =
            self.hypotheses().filter(|_| !is_partial).map_or(String::new(), |names| format!("Assume {names}. "));
        self.paragraph(format!("{assume}{}The equation", self.prime_set()));
        self.display(match self.notation {
            Notation::Latex => verbatim(&latex::breakable(&answer.equation.print(Notation::Latex))),
            _ => self.words(&answer.equation.to_statement().understood()),
        });
        let unknowns =
            format!("$({}, {})$", self.name(&answer.equation.variables[0]), self.name(&answer.equation.variables[1]));
        let sign = if answer.positive { "positive " } else { "" };
        let ring = if answer.primes.is_empty() { "integers" } else { "$S$-integers" };
        let count = counted(answer.solutions.len(), "solution");
        // The proof ends with the solutions. LaTeX has them in the theorem too, unless that doubles a long table.
        let has_table = answer.proof.as_ref().is_some_and(|(_, proof)| matches!(proof.route, Route::Logarithms { .. }));
        let is_long = has_table && answer.solutions.len() > SOLUTIONS_REPEATED;
        let lists =
            !answer.solutions.is_empty() && (answer.proof.is_none() || self.notation == Notation::Latex && !is_long);
        let end = if lists { ":" } else { ", listed in the last step of the proof." };
        self.paragraph(match (is_partial, answer.solutions.is_empty()) {
            (true, true) => format!(
                "may or may not have solutions {unknowns} in {sign}{ring}: none was found, and nothing is proved."
            ),
            (true, false) => format!("has at least {count} {unknowns} in {sign}{ring}, and may have more{end}"),
            (false, true) => format!("has no solution {unknowns} in {sign}{ring}."),
            (false, false) => format!("has exactly {count} {unknowns} in {sign}{ring}{end}"),
        });
        if lists {
            self.add(Block::List(self.paired_solutions(|_, _| true).into_iter().map(|(_, text, _)| text).collect()));
        }
    }

    fn prime_set(&self) -> String {
        let primes = &self.answer.primes;
        let are_first =
            crate::base::primes::small_primes().zip(primes).all(|(first, &prime)| u64::from(first) == prime);
        let list: Vec<String> = primes.iter().map(|prime| format!("${prime}$")).collect();
        match &list[..] {
            [] => String::new(),
            [only] => format!("Let $S$ hold the prime {only}. "),
            [.., last] if are_first && list.len() > PRIMES_SHOWN => {
                format!("Let $S$ be the {} primes up to {last}. ", list.len())
            }
            [rest @ .., last] => format!("Let $S$ hold the primes {} and {last}. ", rest.join(", ")),
        }
    }

    /// For a partial answer, or one that was read from JSON.
    pub fn without_proof(&mut self) {
        let answer = self.answer;
        self.document.is_theorem = false;
        if answer.findings.curve.is_some() {
            self.step("The curve");
            self.paragraph("The equation maps to the elliptic curve");
            self.curve(&["X".into(), "Y".into()]);
            let under = self.hypotheses().map_or(String::new(), |names| format!(", if we assume {names}"));
            match answer.findings.rank {
                Some(rank) if rank.lower == rank.upper => self.paragraph(format!("Its rank is {}{under}.", rank.lower)),
                Some(rank) => self.paragraph(format!("Its rank is between {} and {}{under}.", rank.lower, rank.upper)),
                None => {}
            }
            if let (Some(points @ [_, ..]), Some(heights)) =
                (answer.findings.generators.as_deref(), &answer.findings.heights)
            {
                self.paragraph("These points are independent:");
                self.generators(points, heights);
            }
        }
        if answer.standing.status == Status::Partial {
            self.remark("What is missing");
            let reason = self
                .words(answer.standing.reason.as_deref().unwrap_or("the work did not finish").trim_end_matches('.'));
            self.paragraph(format!("The list is not proved complete: {reason}."));
        } else {
            self.remark("The proof");
            self.paragraph(
                "This answer was read from a file, which does not hold its proof. Solve the equation again to see it.",
            );
        }
    }

    pub fn foundations(&mut self, proof: &Proof) {
        self.remark("Assumed and trusted");
        let assumed =
            self.hypotheses().map_or("No unproved hypothesis is used.".into(), |names| format!("We assume {names}."));
        let trusted = match &proof.route {
            Route::Settled => "All arithmetic is exact, and is done by GMP.".to_owned(),
            Route::Thue(record) => {
                let selmer = match record.coverings {
                    Some(_) => ", and PARI for the 2-Selmer group, the torsion group and factorisations",
                    None => "",
                };
                format!(
                    "Units and generators of ideals come from PARI [@PARI], and are checked exactly. We trust the cited \
                     theorems{selmer}. Real numbers are enclosed in balls by Arb [@Arb], and integers are exact, by GMP."
                )
            }
            Route::Logarithms { group, .. } => {
                let rank = match group.rank_proof {
                    RankProof::TwoDescent { .. } if group.notes.is_listed => "",
                    RankProof::TwoDescent { .. } => "the 2-descent, ",
                    RankProof::ThreeDescent => "the class groups and units of the descent, ",
                    RankProof::LValue | RankProof::LDerivative | RankProof::Bsd => "the conductor, the root number, ",
                    RankProof::Assumed => "",
                };
                format!(
                    "We trust the cited theorems, and PARI [@PARI] for {rank}the torsion group, factorisations, \
                     Tate's algorithm and numbers of points modulo primes. Real numbers are enclosed in balls by \
                     Arb [@Arb], and integers are exact, by GMP."
                )
            }
        };
        let Versions { ellog, pari, flint } = versions();
        self.paragraph(format!(
            "{assumed} {trusted} The computation was done by ellog {ellog}, with PARI {pari} and FLINT {flint}; its \
             certificate holds the witnesses, which ellog verify checks."
        ));
    }
}
