//! A description as text for people.

use std::fmt;

use super::{BadPrime, Description};
use crate::{Rank, Status};

impl fmt::Display for Description {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let mut line =
            |name: &str, value: Option<String>| value.map_or(Ok(()), |value| writeln!(formatter, "{name:<16}{value}"));
        let list = |entries: &[String; 5]| format!("[{}]", entries.join(", "));
        let pair = |[x, y]: &[String; 2]| format!("({x}, {y})");
        let typed = self.typed_curve.as_ref().map(|typed| match (&typed.point, typed.has_point) {
            (Some(point), _) => format!("has the rational solution {}", pair(point)),
            (None, Some(true)) => "has rational solutions".into(),
            (None, Some(false)) => "has no rational solution".into(),
            (None, None) => "may or may not have a rational solution".into(),
        });
        line("Typed curve", typed.map(|words| words + "; all data below are those of its Jacobian"))?;
        line("Curve", self.curve.as_ref().map(list))?;
        line("Minimal model", self.minimal_model.as_ref().map(list))?;
        line("Discriminant", self.discriminant.clone())?;
        line("j-invariant", self.j_invariant.clone())?;
        line("Conductor", self.conductor.clone())?;
        for BadPrime { prime, exponent, kodaira, tamagawa } in &self.bad_primes {
            line(
                "",
                Some(format!("at {prime}: exponent {exponent}, Kodaira symbol {kodaira}, Tamagawa number {tamagawa}")),
            )?;
        }
        line("Root number", self.root_number.map(|sign| format!("{sign:+}")))?;
        let factors = self.torsion.iter().flatten().zip(&self.torsion_generators);
        let factors: Vec<String> = factors.map(|(order, point)| format!("Z/{order} from {}", pair(point))).collect();
        line(
            "Torsion",
            self.torsion.as_ref().map(|orders| if orders.is_empty() { "trivial".into() } else { factors.join(", ") }),
        )?;
        if let Some(Rank { lower, upper }) = self.rank {
            line(
                "Rank",
                Some(if lower == upper { lower.to_string() } else { format!("between {lower} and {upper}") }),
            )?;
            line("", self.rank_lower_proof.as_ref().map(|proof| format!("at least {lower}: {proof}")))?;
            line("", self.rank_upper_proof.as_ref().map(|proof| format!("at most {upper}: {proof}")))?;
        }
        let mut name = if self.status == Status::Partial { "Points found" } else { "Generators" };
        for (point, height) in self.generators.iter().zip(&self.heights) {
            line(std::mem::take(&mut name), Some(format!("{}, height {height}", pair(point))))?;
        }
        line("Regulator", self.regulator.clone())?;
        line("Real period", self.period.clone())?;
        line(
            "L-value",
            self.leading_coefficient.as_ref().map(|value| match self.generators.len() {
                0 => format!("L(E,1) = {value}"),
                1 => format!("L'(E,1) = {value}"),
                rank => format!("L^({rank})(E,1)/{rank}! = {value}, if the lower derivatives vanish (conjectural)"),
            }),
        )?;
        line("Order of Sha", self.sha.map(|order| format!("{order} (conjectural: from the BSD formula)")))?;
        let assumes: Vec<String> = self.assumes.iter().map(ToString::to_string).collect();
        line(
            "Status",
            Some(match self.status {
                Status::Complete => "complete: the rank and the basis are proved".into(),
                Status::Conditional => format!("conditional: the rank and the basis hold under {}", assumes.join(", ")),
                Status::Partial => "partial: the group is not settled".into(),
            }),
        )?;
        line("Missing", self.reason.clone())
    }
}
