//! What the Mordell–Weil group leaves in the proof, and checking that again.

use ellog_arb::Ball;
use serde::{Deserialize, Serialize};

use super::{Group, RankProof, SaturationRecord, Saturator, Span, read_points};
use crate::{
    Hypothesis,
    budget::Budget,
    curve::{Point, Reductions},
    proof::{Fault, require},
};

/// No certificate has more generators than this.
const RANK_LIMIT: usize = 64;

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GroupRecord {
    /// The affine points of finite order, sorted.
    pub torsion: Vec<[String; 2]>,
    /// A basis modulo torsion.
    pub generators: Vec<[String; 2]>,
    /// What shows that the rank is no higher.
    pub rank_proof: RankProof,
    /// `None` at rank 0, and if the generators are assumed.
    pub saturation: Option<SaturationRecord>,
    #[serde(skip)]
    pub notes: GroupNotes,
}

/// For people. Not part of a certificate.
#[derive(Clone, Debug, Default)]
pub(crate) struct GroupNotes {
    /// The orders of the cyclic factors of the torsion.
    pub torsion_structure: Vec<u32>,
    pub span: Span,
    /// If the discriminant was factored.
    pub reductions: Option<Reductions>,
    /// The order and the value of a Taylor coefficient of L at 1 that is not 0, if one was computed.
    pub leading: Option<(u32, Ball)>,
}

pub(crate) fn write_point(point: &Point) -> Option<[String; 2]> {
    point.coordinates().map(|(x, y)| [x.to_string(), y.to_string()])
}

impl Group<'_> {
    fn torsion_points(&self) -> Vec<[String; 2]> {
        let mut points = self.torsion.points.clone();
        points.sort();
        points.iter().filter_map(write_point).collect()
    }

    /// `None` unless a basis is known.
    pub fn record(&self) -> Option<GroupRecord> {
        Some(GroupRecord {
            torsion: self.torsion_points(),
            generators: self.span.points.iter().filter_map(write_point).collect(),
            rank_proof: self.best_bound().filter(|_| self.is_basis())?.proof,
            saturation: self.saturation.clone(),
            notes: GroupNotes {
                torsion_structure: self.torsion.factors.iter().map(|(_, order)| *order).collect(),
                span: self.span.clone(),
                reductions: self.reductions.clone(),
                leading: self.leading.clone(),
            },
        })
    }

    /// Checks that the record proves a basis under exactly these hypotheses, and makes it the span.
    pub fn recheck(&mut self, record: &GroupRecord, assumes: &[Hypothesis], budget: &Budget) -> Result<(), Fault> {
        require(record.torsion == self.torsion_points(), "torsion", || {
            "these are not the points of finite order".into()
        })?;
        require(record.generators.len() <= RANK_LIMIT, "generators", || "there are absurdly many".into())?;
        let points = read_points(self.curve, &record.generators).map_err(|error| Fault::new("generators", error))?;
        let span = Span::exactly(self.curve, points, budget)?;
        let span = span.ok_or(Fault::new("generators", "their heights do not show them to be independent"))?;
        let (rank, proof) = (span.rank(), record.rank_proof);
        match (&record.saturation, rank > 0 && proof != RankProof::Assumed) {
            (Some(saturation), true) => {
                let reductions = self.reductions(budget)?.clone();
                Saturator { curve: self.curve, torsion: &self.torsion, budget }.recheck(
                    &span,
                    &reductions,
                    saturation,
                )?;
            }
            (saturation, needed) => {
                require(!needed && saturation.is_none(), "saturation", || "it is missing or out of place".into())?;
            }
        }
        self.span = span;
        let bound = self.bound_by(proof, !assumes.contains(&Hypothesis::Grh), budget)?;
        require(bound.as_ref().is_some_and(|bound| bound.upper == rank && bound.proof == proof), "rank", || {
            format!("the proof that is named ({}) does not bound the rank by {rank}", proof.describe())
        })?;
        let needed: Vec<Hypothesis> = bound.and_then(|bound| bound.hypothesis).into_iter().collect();
        require(needed == assumes, "assumes", || "these are not the hypotheses that the proof uses".into())
    }
}
