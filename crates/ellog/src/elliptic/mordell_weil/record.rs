//! What the Mordell–Weil group leaves in the proof.

use ellog_arb::Ball;
use serde::{Deserialize, Serialize};

use super::{Group, RankProof, SaturationRecord, Span};
use crate::elliptic::curve::{Point, Reductions};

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
    /// Whether the 2-descent was the listing of quartics alone.
    pub is_listed: bool,
    /// If the discriminant was factored.
    pub reductions: Option<Reductions>,
    /// The order and the value of a Taylor coefficient of L at 1 that is not 0, if one was computed.
    pub leading: Option<(u32, Ball)>,
}

pub(crate) fn write_point(point: &Point) -> Option<[String; 2]> {
    point.coordinates().map(|(x, y)| [x.to_string(), y.to_string()])
}

impl Group<'_> {
    /// The affine points of finite order, sorted.
    pub fn torsion_points(&self) -> Vec<[String; 2]> {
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
                is_listed: self.search.is_listed == Some(true),
                reductions: self.reductions.clone(),
                leading: self.leading.clone(),
            },
        })
    }
}
