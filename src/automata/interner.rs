//! Numbers for values, so that a state of a construction is small and quick to compare.

use std::hash::Hash;
use std::rc::Rc;

use super::error::Result;
use super::limits::Budget;
use crate::hash::FastMap;

/// Numbers lists from zero, in the order that they are first seen.
pub(super) struct Interner<T> {
    lists: Vec<Rc<[T]>>,
    ids: FastMap<Rc<[T]>, u32>,
}

impl<T: Copy + Eq + Hash> Interner<T> {
    /// An interner in which `first` has the number zero.
    pub fn starting_with(first: &[T]) -> Interner<T> {
        let first = Rc::<[T]>::from(first);
        Interner { lists: vec![first.clone()], ids: FastMap::from_iter([(first, 0)]) }
    }

    pub fn id(&mut self, list: &[T], budget: &mut Budget) -> Result<u32> {
        budget.work(1 + list.len())?;
        if let Some(&id) = self.ids.get(list) {
            return Ok(id);
        }
        budget.store(1 + size_of_val(list) / 4)?;
        let (list, id) = (Rc::<[T]>::from(list), self.lists.len() as u32);
        self.lists.push(list.clone());
        self.ids.insert(list, id);
        Ok(id)
    }

    pub fn get(&self, id: u32) -> Rc<[T]> {
        self.lists[id as usize].clone()
    }
}
