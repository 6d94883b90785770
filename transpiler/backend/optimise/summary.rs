//! What [`strictness`](super::strictness) finds out about a function.

use crate::ir::{Demand, Evaluation};

/// What follows a list of demands.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ending {
    /// Anything.
    #[default]
    Unknown,
    /// A result, with nothing else to be observed.
    Returns,
    /// Recursion that is assumed to agree with every other path.
    Recurs,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    pub demands: Vec<Demand>,
    pub ending: Ending,
}

impl Summary {
    pub fn of_demands(demands: &[Demand]) -> Self {
        Self {
            demands: demands.to_vec(),
            ending: Ending::Unknown,
        }
    }

    /// What holds whichever of the two paths is taken.
    pub fn meet(self, other: Self) -> Self {
        let common = self
            .demands
            .iter()
            .zip(&other.demands)
            .take_while(|(left, right)| left == right)
            .count();
        let yields_to = |it: &Self| it.ending == Ending::Recurs && it.demands.len() == common;
        if yields_to(&self) || self == other {
            return other;
        }
        if yields_to(&other) {
            return self;
        }
        let mut demands = self.demands[..common].to_vec();
        if let (Some(left), Some(right)) = (self.demands.get(common), other.demands.get(common))
            && left.parameter == right.parameter
        {
            demands.push(Demand {
                evaluation: Evaluation::Head,
                ..*left
            });
        }
        Self {
            demands,
            ending: Ending::Unknown,
        }
    }
}
