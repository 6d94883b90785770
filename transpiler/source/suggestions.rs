//! The names that a misspelt one may have been meant for.

use std::fmt::Display;

/// "did you mean ...?" with the few candidates nearest to `wanted`, if any is near.
pub fn suggestion<'a>(wanted: &str, known: impl IntoIterator<Item = &'a str>) -> Option<String> {
    did_you_mean(&nearest(wanted, known))
}

pub fn did_you_mean(names: &[impl Display]) -> Option<String> {
    let shown = Vec::from_iter(names.iter().map(|name| format!("`{name}`")));
    (!shown.is_empty()).then(|| format!("did you mean {}?", shown.join(" or ")))
}

pub fn nearest<'a>(wanted: &str, known: impl IntoIterator<Item = &'a str>) -> Vec<&'a str> {
    const LONGEST_COMPARED: usize = 100;
    if wanted.len() > LONGEST_COMPARED {
        return Vec::new();
    }
    let wanted = wanted.to_lowercase();
    let reach = (wanted.chars().count() / 3).clamp(1, 3);
    let mut near: Vec<_> = known
        .into_iter()
        .filter(|name| name.len().abs_diff(wanted.len()) <= 4 * reach)
        .map(|name| (strsim::osa_distance(&wanted, &name.to_lowercase()), name))
        .filter(|&(distance, _)| distance <= reach)
        .collect();
    near.sort_unstable();
    near.dedup();
    let least = near.first().map_or(0, |it| it.0);
    near.retain(|it| it.0 == least);
    near.into_iter().take(3).map(|(_, name)| name).collect()
}
