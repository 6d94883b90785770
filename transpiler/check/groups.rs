//! Sorts definitions by what they need.

use petgraph::algo::TarjanScc;
use petgraph::graph::DiGraph;

/// The positions below `count` in groups that need each other, each after the groups that it needs.
/// An edge goes from a definition to one that it needs.
pub fn groups(count: usize, edges: &[(usize, usize)]) -> Vec<Vec<usize>> {
    if edges.iter().all(|(from, to)| to <= from) {
        return (0..count).map(|it| vec![it]).collect();
    }
    let mut graph = DiGraph::<(), ()>::with_capacity(count, edges.len());
    (0..count).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(edges.iter().map(|&(from, to)| (from as u32, to as u32)));
    let mut found = Vec::new();
    TarjanScc::new().run(&graph, |group| {
        let mut group = Vec::from_iter(group.iter().map(|it| it.index()));
        group.sort_unstable();
        found.push(group);
    });
    found
}

/// The groups of [`groups`] in which a definition needs itself.
pub fn cycles(count: usize, edges: &[(usize, usize)]) -> Vec<Vec<usize>> {
    let mut needs_itself = vec![false; count];
    edges
        .iter()
        .for_each(|&(from, to)| needs_itself[from] |= from == to);
    let is_cyclic = |group: &Vec<usize>| group.len() > 1 || needs_itself[group[0]];
    groups(count, edges).into_iter().filter(is_cyclic).collect()
}

/// The items, moved into their groups.
pub fn arranged<T>(items: Vec<T>, groups: &[Vec<usize>]) -> Vec<Vec<T>> {
    let mut items = Vec::from_iter(items.into_iter().map(Some));
    let mut take = |group: &Vec<usize>| group.iter().filter_map(|&it| items[it].take()).collect();
    groups.iter().map(&mut take).collect()
}
