//! The points of curves that may have infinitely many: all of them as families, and the first ones by height.

mod arcs;
mod cycle;
mod elliptic;
mod integer_line;
mod knowledge;
mod lattices;
mod local;
mod pell;
mod rational_line;
mod rows;
mod tally;
mod torsor;
mod walk;

use rug::Rational;

pub(crate) use self::{
    knowledge::{Basis, Knowledge},
    tally::{DIGIT_LIMIT, Described, Part, Place, Tally, height},
    torsor::{Decision, Verdict},
};
use crate::{
    Error,
    base::{
        budget::Budget,
        error::{Failure, Obstacle},
    },
    reduce::curves::{Cover, Domain, Piece, Question, TorsorShape},
};

/// Goes through the pieces of a question. Where one of them is stopped, the tally says why, and the others go on.
pub(crate) fn survey<'a>(
    question: &'a Question,
    count: usize,
    knowledge: &mut Knowledge,
    budget: &Budget,
) -> Result<Tally<'a>, Error> {
    let mut tally = Tally::new(question, count);
    let mut pieces = tally.unless_stopped(question.pieces(budget))?.unwrap_or_default();
    let is_integral = matches!(question.domain, Domain::Integers);
    if is_integral && !pieces.iter().all(has_genus_zero) {
        return Err(not_genus_zero());
    }
    let mut curves = Vec::new();
    while let Some(piece) = pieces.pop() {
        let further = match piece {
            Piece::Point(point) => tally.add_other(point, budget).map(|()| Vec::new()).map_err(Failure::from),
            Piece::Torsor(torsor) => torsor::pieces(&torsor, knowledge, budget),
            Piece::Cover(_) if is_integral => Err(not_genus_zero().into()),
            Piece::Cover(cover) => fibres(&cover, knowledge, budget),
            Piece::Line(_) | Piece::Elliptic(_) => {
                curves.push(piece);
                continue;
            }
        };
        pieces.extend(tally.unless_stopped(further)?.into_iter().flatten());
    }
    for piece in curves {
        let listed = match piece {
            Piece::Line(unknowns) if is_integral => integer_line::list(&unknowns, &mut tally, budget),
            Piece::Line(unknowns) => rational_line::list(&unknowns, &mut tally, budget).map_err(Failure::from),
            Piece::Elliptic(piece) if !is_integral => elliptic::list(piece, &mut tally, knowledge, budget),
            _ => Err(not_genus_zero().into()),
        };
        tally.unless_stopped(listed)?;
    }
    Ok(tally)
}

fn has_genus_zero(piece: &Piece) -> bool {
    match piece {
        Piece::Point(_) | Piece::Line(_) => true,
        Piece::Torsor(torsor) => matches!(&torsor.shape, TorsorShape::Double(conic) if conic.degree() == 2),
        Piece::Elliptic(_) | Piece::Cover(_) => false,
    }
}

fn not_genus_zero() -> Error {
    Error::new("the integer solutions do not all lie on curves of genus 0")
}

/// The pieces above the points of the first quotient that has finitely many.
fn fibres(cover: &Cover, knowledge: &mut Knowledge, budget: &Budget) -> Result<Vec<Piece>, Failure> {
    let mut first_obstacle = None;
    for quotient in &cover.quotients {
        // What a quotient of no use rests on is no part of the proof.
        let mut trial = knowledge.clone();
        match quotient.pieces(budget).and_then(|pieces| all_points(pieces, &mut trial, budget)) {
            Ok(Some(points)) => {
                *knowledge = trial;
                return cover.fibres(quotient, &points, budget);
            }
            Ok(None) | Err(Failure::Refused(_)) => {}
            Err(Failure::Stopped(obstacle @ Obstacle::Open(_))) => first_obstacle = first_obstacle.or(Some(obstacle)),
            Err(stopped) => return Err(stopped),
        }
    }
    Err(first_obstacle.map(Failure::from).unwrap_or_else(|| {
        let reason = "the solutions lie on a curve that ellog cannot bring to genus 0 or 1, and it finds no map from \
                      that curve onto one with finitely many rational points";
        Error::new(reason).into()
    }))
}

/// The rational points of these pieces, or `None` if there are infinitely many.
fn all_points(
    mut pieces: Vec<Piece>,
    knowledge: &mut Knowledge,
    budget: &Budget,
) -> Result<Option<Vec<Vec<Rational>>>, Failure> {
    let mut points = Vec::new();
    while let Some(piece) = pieces.pop() {
        match piece {
            Piece::Point(point) => points.push(point),
            Piece::Line(_) => return Ok(None),
            Piece::Torsor(torsor) => pieces.extend(torsor::pieces(&torsor, knowledge, budget)?),
            Piece::Cover(cover) => pieces.extend(fibres(&cover, knowledge, budget)?),
            Piece::Elliptic(piece) => {
                let basis = knowledge.basis_at_rank_zero(&piece.curve, &piece.known, budget)?;
                let Some(basis) = basis else { return Ok(None) };
                points.extend(basis.torsion.iter().filter_map(|point| piece.unknowns_at(point)));
            }
        }
    }
    Ok(Some(points))
}
