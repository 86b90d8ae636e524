//! Solves games under any Emerson-Lei condition (McNaughton 1993, Zielonka 1998).
//!
//! At a position the *chooser* picks an option, and the *opponent* picks one outcome of it, which
//! has marks and leads to the next position. Who cannot pick loses. An infinite play goes to the
//! chooser if its recurring marks meet the condition.
//!
//! In a subgame, one player wins the plays that meet all its marks. The other wins somewhere only
//! if he does so while keeping the play within a largest set of marks that suits him. That is a
//! subgame with fewer marks. What he wins there, and can force his way to, is taken out; when no
//! such set gives him anything, the first player wins the rest.

use std::cmp::Reverse;

use crate::base::IdRows;
use crate::base::bits::{IdSet, Marks};
use crate::base::ids::{IdVec, State, id};
use crate::base::meter::{Meter, Metered};
use crate::explicit::graph::Condition;

id! {
    /// A position, an option or an outcome.
    struct Vertex;
}

type Region = IdSet<Vertex>;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Player {
    Chooser,
    Opponent,
}

impl Player {
    fn other(self) -> Self {
        if self == Self::Chooser { Self::Opponent } else { Self::Chooser }
    }
}

/// The next position, and the marks on the way there.
pub type Outcome = (State, Marks);

/// A game under construction. Positions are the states of some graph, added in order.
#[derive(Default)]
pub struct Game {
    positions: IdVec<State, Vertex>,
    vertices: IdVec<Vertex, (Player, Marks)>,
    moves: Vec<(Vertex, Vertex)>,
    /// The moves out of outcomes, whose positions may be yet to come.
    returns: Vec<(Vertex, State)>,
}

impl Game {
    /// Adds a position with these options.
    pub fn add_position(&mut self, options: Vec<Vec<Outcome>>, meter: &Meter) -> Metered<()> {
        let earlier = self.vertices.len();
        let position = self.vertices.push((Player::Chooser, Marks::default()));
        self.positions.push(position);
        for outcomes in options {
            let option = self.vertices.push((Player::Opponent, Marks::default()));
            self.moves.push((position, option));
            for (next, marks) in outcomes {
                let outcome = self.vertices.push((Player::Opponent, marks));
                self.moves.push((option, outcome));
                self.returns.push((outcome, next));
            }
        }
        let added = self.vertices.len() - earlier;
        meter.tick(5 * added)?;
        meter.hold(120 * added)
    }

    /// The positions from which the chooser wins.
    pub fn won_by_chooser(self, condition: &Condition, meter: &Meter) -> Metered<IdSet<State>> {
        let Self { positions, vertices, mut moves, returns } = self;
        moves.extend(returns.into_iter().map(|(outcome, next)| (outcome, positions[next])));
        let solver = Solver {
            successors: IdRows::new(vertices.len(), moves.iter().copied()),
            predecessors: IdRows::new(vertices.len(), moves.iter().map(|&(from, to)| (to, from))),
            vertices,
            condition,
            meter,
        };
        let won = solver.solve_with_dead_ends()?;
        Ok(positions.ids().filter(|&position| won.contains(positions[position])).collect())
    }
}

struct Solver<'a> {
    /// Who moves at each vertex, and its marks.
    vertices: IdVec<Vertex, (Player, Marks)>,
    successors: IdRows<Vertex, Vertex>,
    predecessors: IdRows<Vertex, Vertex>,
    condition: &'a Condition,
    meter: &'a Meter,
}

impl Solver<'_> {
    /// Where the chooser wins the whole game.
    fn solve_with_dead_ends(&self) -> Metered<Region> {
        let dead_ends = |player: Player| -> Region {
            let stuck =
                self.vertices.ids().filter(|&vertex| self.successors.row(vertex).is_empty());
            stuck.filter(|&vertex| self.vertices[vertex].0 == player).collect()
        };
        let mut rest: Region = self.vertices.ids().collect();
        rest = rest.without(&self.forced(Player::Opponent, dead_ends(Player::Chooser), &rest)?);
        let won = self.forced(Player::Chooser, dead_ends(Player::Opponent), &rest)?;
        Ok(won.union(&self.solve(Player::Chooser, rest.without(&won))?))
    }

    /// Where a player wins a subgame in which every vertex has a move.
    fn solve(&self, player: Player, subgame: Region) -> Metered<Region> {
        if subgame.is_empty() {
            return Ok(subgame);
        }
        let mut present = Marks::default();
        for vertex in subgame.iter() {
            present.add_all(&self.vertices[vertex].1);
        }
        let (leader, challenger_wants) = if self.condition.holds(&present) {
            (Player::Chooser, self.condition.negated())
        } else {
            (Player::Opponent, self.condition.clone())
        };
        let challenger = leader.other();
        let suitable = largest_accepted(&challenger_wants, present, self.meter)?;
        let mut rest = subgame.clone();
        // Taking vertices out may give the challenger more, so all sets are tried again.
        let mut fruitless = 0;
        for allowed in suitable.iter().cycle() {
            let outside = rest.iter().filter(|&vertex| !self.vertices[vertex].1.is_subset(allowed));
            let confined = rest.without(&self.forced(leader, outside.collect(), &rest)?);
            let gained = self.solve(challenger, confined)?;
            if gained.is_empty() {
                fruitless += 1;
            } else {
                fruitless = 0;
                rest = rest.without(&self.forced(challenger, gained, &rest)?);
            }
            if fruitless == suitable.len() {
                break;
            }
        }
        Ok(if player == leader { rest } else { subgame.without(&rest) })
    }

    /// The vertices of a subgame from which a player can force the play into `goal`.
    fn forced(&self, player: Player, mut goal: Region, subgame: &Region) -> Metered<Region> {
        self.meter.tick(20 + self.vertices.len() / 8 + 3 * subgame.len())?;
        // For each vertex of the other player, how many of its moves are known to lead there.
        let mut closed_off = IdVec::<Vertex, usize>::filled(0, self.vertices.len());
        let mut move_count = closed_off.clone();
        for vertex in subgame.iter() {
            let moves = self.successors.row(vertex).iter();
            move_count[vertex] = moves.filter(|&&next| subgame.contains(next)).count();
        }
        let mut pending: Vec<_> = goal.iter().collect();
        while let Some(reached) = pending.pop() {
            for &vertex in self.predecessors.row(reached) {
                if subgame.contains(vertex) && !goal.contains(vertex) {
                    closed_off[vertex] += 1;
                    if self.vertices[vertex].0 == player || closed_off[vertex] == move_count[vertex]
                    {
                        goal.insert(vertex);
                        pending.push(vertex);
                    }
                }
            }
        }
        Ok(goal)
    }
}

/// The maximal subsets of `present` that the condition accepts.
fn largest_accepted(condition: &Condition, present: Marks, meter: &Meter) -> Metered<Vec<Marks>> {
    let mut accepted = Vec::new();
    let mut pending = vec![(present, condition.clone())];
    while let Some((marks, condition)) = pending.pop() {
        if condition.holds(&marks) {
            accepted.push(marks);
            continue;
        }
        for (avoided, way) in condition.ways_to_accept(&marks) {
            meter.tick(20 + marks.len())?;
            pending.push((marks.without(&avoided), way));
        }
    }
    accepted.sort_by_key(|marks| Reverse(marks.len()));
    let mut largest: Vec<Marks> = Vec::new();
    for marks in accepted {
        meter.tick(largest.len())?;
        if !largest.iter().any(|larger| marks.is_subset(larger)) {
            largest.push(marks);
        }
    }
    Ok(largest)
}
