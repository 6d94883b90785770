//! What random tests must know of a recursive type, so that a value has the size that was drawn for it
//! and comes to an end.
//!
//! ```text
//! data Rose = Rose Int [Rose]
//! ```
//!
//! `Rose` and `[Rose]` can hold one another, and so are one *family*. `Rose` and `:` let a value grow. To
//! end it, a list takes `[]`, and a `Rose` has no choice but that smaller list.

use sprite_check::groups::groups;

/// The fields of each constructor of a type, by the numbers of their types. A type that is not taken
/// apart, such as `Int`, has one constructor without fields.
pub type Alternatives = Vec<Vec<usize>>;

/// `Place` of `Test.Prop.Arguments`.
#[derive(Debug, PartialEq)]
pub struct Place {
    pub family: usize,
    pub growing: Vec<usize>,
    pub ending: Vec<usize>,
}

/// The fewest constructors that a value with these fields has, if it can be finite.
fn size_with(fields: &[usize], sizes: &[Option<usize>]) -> Option<usize> {
    let add = |sum: usize, &field: &usize| Some(sum.saturating_add(sizes[field]?));
    fields.iter().try_fold(1, add)
}

fn least_sizes(types: &[&Alternatives]) -> Vec<Option<usize>> {
    let mut sizes = vec![None; types.len()];
    loop {
        let least = |it: &&Alternatives| it.iter().filter_map(|it| size_with(it, &sizes)).min();
        let next = Vec::from_iter(types.iter().map(least));
        if next == sizes {
            return sizes;
        }
        sizes = next;
    }
}

pub fn places(types: &[&Alternatives]) -> Vec<Place> {
    let mut edges = Vec::new();
    for (whole, alternatives) in types.iter().enumerate() {
        edges.extend(alternatives.iter().flatten().map(|&field| (whole, field)));
    }
    let mut families = vec![0; types.len()];
    for members in groups(types.len(), &edges) {
        members.iter().for_each(|&it| families[it] = members[0]);
    }
    let sizes = least_sizes(types);
    let place = |(whole, alternatives): (usize, &&Alternatives)| {
        let size_of = |index: &usize| size_with(&alternatives[*index], &sizes);
        let kin = |index: &usize| {
            let fields = alternatives[*index].iter();
            fields.filter(|&&field| families[field] == families[whole])
        };
        let mut finite = Vec::from_iter((0..alternatives.len()).filter(|it| size_of(it).is_some()));
        finite.sort_by_key(size_of);
        let grows = |index: &usize| kin(index).next().is_some();
        let ends = |index: &usize| kin(index).all(|&field| sizes[field] < sizes[whole]);
        Place {
            family: families[whole],
            growing: finite.iter().copied().filter(grows).collect(),
            ending: finite.iter().copied().filter(ends).collect(),
        }
    };
    types.iter().enumerate().map(place).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rose_ends_through_its_list_and_a_stream_never() {
        let (int, rose) = (vec![vec![]], vec![vec![0, 2]]);
        let (list, stream) = (vec![vec![], vec![1, 2]], vec![vec![0, 3]]);
        let place = |family, growing: &[usize], ending: &[usize]| Place {
            family,
            growing: growing.into(),
            ending: ending.into(),
        };
        assert_eq!(
            places(&[&int, &rose, &list, &stream]),
            [
                place(0, &[], &[0]),
                place(1, &[0], &[0]),
                place(1, &[1], &[0]),
                place(3, &[], &[])
            ]
        );
    }
}
