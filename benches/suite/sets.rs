//! `RegexSet` as a filter, a router and a table of log rules.

use fastrand::Rng;

use super::texts::{self, APP_LOG, ENGLISH, PROSE, noun};
use super::{Model, Workload};

pub fn workloads() -> Vec<Workload> {
    let mut workloads = Vec::new();
    for size in [100, 1000] {
        let rng = &mut Rng::with_seed(1);
        let words = ENGLISH.word_list(size).join("\n");
        let rules = (0..size).map(|_| rule(rng)).collect::<Vec<_>>().join("\n");
        let resources: Vec<&str> = (0..size).map(|_| noun(rng)).collect();
        let route = |name: &&str| format!(r"^/api/v\d/{name}/[0-9a-f-]+(?:/[a-z]+)?$");
        let routes = resources.iter().map(route).collect::<Vec<_>>().join("\n");
        let request = |_| {
            let name = if rng.bool() { resources[rng.usize(..size)] } else { noun(rng) };
            &*format!("/api/v1/{name}/{}", texts::uuid(rng)).leak()
        };
        let rows: [(_, _, Vec<&str>); 4] = [
            ("words-lines", &words, PROSE.lines().take(5000).collect()),
            ("words-long", &words, vec![&PROSE[..100_000]]),
            ("rules", &rules, APP_LOG.lines().take(2000).collect()),
            ("routes", &routes, (0..5000).map(request).collect()),
        ];
        for (name, patterns, texts) in rows {
            let row = |call, model| {
                Workload::each(&format!("{size}/{name}/{call}"), model, patterns, texts.clone())
                    .unseen()
            };
            workloads.push(row("matches", Model::SetMatches));
            if texts.len() > 1 {
                workloads.push(row("is_match", Model::SetIsMatch));
            }
        }
    }
    workloads
}

fn rule(rng: &mut Rng) -> String {
    let (first, second) = (noun(rng), noun(rng));
    match rng.u8(..4) {
        0 => format!(r"{first}=\d+"),
        1 => format!(r"(?:WARN|ERROR) \[{first}::"),
        2 => format!(r"(?i){first}\s+{second}"),
        _ => format!(r"\[[a-z]+::{first}\]"),
    }
}
