//! From a set of a DFA's states to the states that one symbol takes into it, a word at a time.
//!
//! A minimal DFA is numbered breadth first, so a long count is a run of like layers. Nearly all of its
//! moves then go a few fixed distances ahead, or to a few fixed states.

use super::bits::Bits;
use crate::automata::alphabet::ColumnId;
use crate::automata::dfa::Dfa;
use crate::hash::FastMap;

pub(super) struct Preimage {
    /// Each distance that many moves go ahead, and the states that they leave.
    shifts: Vec<(usize, Bits)>,
    /// Each state that many moves lead to, and the states that they leave.
    funnels: Vec<(usize, Bits)>,
    /// The other moves, as (from, to).
    others: Vec<(usize, usize)>,
}

impl Preimage {
    pub fn new(dfa: &Dfa, column: ColumnId) -> Preimage {
        let count = dfa.state_count();
        let moves = dfa.states().map(|from| (from as usize, dfa.target(from, column) as usize));
        let mut others: Vec<(usize, usize)> = moves.collect();
        let mut take_common = |key: fn(usize, usize) -> Option<usize>| {
            let mut groups = FastMap::<usize, Vec<usize>>::default();
            for &(from, to) in &others {
                key(from, to).into_iter().for_each(|key| groups.entry(key).or_default().push(from));
            }
            // A group costs a pass over the words of a set, which fewer moves would not repay.
            groups.retain(|_, sources| sources.len() > 1 + count / 64);
            others.retain(|&(from, to)| key(from, to).is_none_or(|it| !groups.contains_key(&it)));
            groups.into_iter().map(|(key, sources)| (key, Bits::of(count, sources))).collect()
        };
        let funnels = take_common(|_, to| Some(to));
        let shifts = take_common(|from, to| to.checked_sub(from));
        Preimage { shifts, funnels, others }
    }

    /// The steps of a budget that [`Preimage::of`] takes for a set like this one.
    pub fn cost(&self, set: &Bits) -> usize {
        (1 + self.funnels.len() + 2 * self.shifts.len()) * set.cost() + self.others.len()
    }

    pub fn of(&self, set: &Bits) -> Bits {
        let mut sources = Bits(vec![0; set.0.len()]);
        for (distance, leaving) in &self.shifts {
            let (ahead, bits) = (&set.0[distance / 64..], distance % 64);
            let shifted = |low: u64, high: u64| low >> bits | high << 1 << (63 - bits);
            for ((word, leaving), pair) in
                sources.0.iter_mut().zip(&leaving.0).zip(ahead.windows(2))
            {
                *word |= leaving & shifted(pair[0], pair[1]);
            }
            let last = ahead.len() - 1;
            sources.0[last] |= leaving.0[last] & shifted(ahead[last], 0);
        }
        self.funnels.iter().filter(|it| set.has(it.0)).for_each(|it| sources.add_all(&it.1));
        self.others.iter().filter(|it| set.has(it.1)).for_each(|it| sources.insert(it.0));
        sources
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_the_states_whose_move_leads_into_the_set() {
        let mut rng = fastrand::Rng::with_seed(1);
        for pattern in ["a", "[ab]{1,63}a", "a{128}", r"[a.]{1,90}\.a{1,6}", "[ab]*a[ab]{7}"] {
            let dfa = Dfa::from_pattern(pattern).unwrap();
            let count = dfa.state_count();
            for column in dfa.alphabet.ids() {
                let set = Bits::of(count, (0..count).filter(|_| rng.bool()));
                let leads_in = |&from: &usize| set.has(dfa.target(from as u32, column) as usize);
                let expected = Bits::of(count, (0..count).filter(leads_in));
                assert!(Preimage::new(&dfa, column).of(&set) == expected, "{pattern}");
            }
        }
    }
}
