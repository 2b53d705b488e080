//! The playground's answers, through the JSON that the page uses.

use serde_json::{Value, json};

fn ask(kind: &str, mut request: Value, changes: Value) -> Value {
    request["kind"] = kind.into();
    changes.as_object().unwrap().iter().for_each(|(key, value)| request[key] = value.clone());
    serde_json::from_str(&rxmatch_playground::answer(request.to_string().as_bytes())).unwrap()
}

fn search(pattern: &str, text: &str, changes: Value) -> Value {
    let request = json!({"pattern": pattern, "syntax": "default", "flags": "", "text": text});
    ask("match", request, changes)
}

fn see_request(text: &str, syntax: &str, stage: &str) -> Value {
    json!({
        "source": {"text": text, "syntax": syntax}, "alphabet": "", "labels": "ask", "stage": stage,
        "rules": "thompson", "showsDead": false, "word": "abb", "machine": "nfa",
    })
}

fn see(text: &str, syntax: &str, stage: &str, changes: Value) -> Value {
    ask("see", see_request(text, syntax, stage), changes)
}

fn compare(sources: [(&str, &str); 2], changes: Value) -> Value {
    let sources = sources.map(|(text, syntax)| json!({"text": text, "syntax": syntax}));
    let request = json!({"sources": sources, "alphabet": "", "labels": "ask", "word": "", "isExercise": false});
    ask("compare", request, changes)
}

fn all(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

fn cells(frame: &Value) -> Vec<String> {
    let row = |row: &Value| {
        all(&row["cells"])
            .iter()
            .map(|it| it["text"].as_str().unwrap())
            .collect::<Vec<_>>()
            .join(" ")
    };
    all(&frame["table"]["rows"]).iter().map(row).collect()
}

const STAGES: [&str; 7] = ["tree", "nfa", "subsets", "minimal", "pattern", "run", "lazy"];

#[test]
fn spans_are_counted_as_javascript_counts_them() {
    let answer = &search(r"(é)?(?<n>\d)", "😀é1 2", json!({"replacement": "<$n>"}))["answer"];
    assert_eq!(answer["matches"], json!([[[2, 4], [2, 3], [3, 4]], [[5, 6], null, [5, 6]]]));
    assert_eq!(
        (&answer["names"], &answer["replaced"]),
        (&json!([null, null, "n"]), &json!("😀<1> <2>"))
    );
}

#[test]
fn each_syntax_has_its_own_meaning() {
    let count = |pattern, syntax| {
        search(pattern, "aab b", json!({"syntax": syntax}))["answer"]["count"].clone()
    };
    assert_eq!([count("a+b", "default"), count("a+b", "textbook")], [1, 4]);
    assert_eq!([count("a++ab", "default"), count("a++ab", "perl")], [1, 0]);
    assert_eq!(count(r"(.)\1", "perl"), 1);
}

#[test]
fn an_error_has_its_place_and_help() {
    let problem = &search("😀[z-a]", "", json!({"flags": "i"}))["problem"];
    assert_eq!(
        (&problem["span"], &problem["message"]),
        (&json!([3, 6]), &json!("Character range runs backwards."))
    );
    assert!(problem["excerpt"].as_str().unwrap().ends_with("^^^"), "{problem}");
    assert!(problem["help"][0].as_str().unwrap().starts_with("Swap"), "{problem}");
    assert_eq!(see("0∪*", "textbook", "nfa", json!({}))["problem"]["span"], json!([2, 3]));
    assert_eq!(
        see("a\n->p p\n*q r", "machine", "nfa", json!({}))["problem"]["span"],
        json!([8, 12])
    );
}

#[test]
fn a_long_text_is_counted_whole_and_shown_in_part() {
    let answer =
        &search("a", &"a".repeat(30_000), json!({"replacement": "0123456789$x"}))["answer"];
    assert_eq!((&answer["count"], &answer["isPreviewCut"]), (&json!(30_000), &json!(true)));
    assert!(all(&answer["matches"]).len() <= 5000);
    assert!(answer["notes"][0].as_str().unwrap().contains("“x”"));
}

#[test]
fn the_stages_give_the_dragon_book_s_tables() {
    let frames = |stage| see("(a|b)*abb", "default", stage, json!({}))["answer"]["frames"].clone();
    let parts: Vec<String> =
        cells(&frames("tree")[0]).iter().map(|it| it.split(' ').next().unwrap().into()).collect();
    assert_eq!(parts, ["a", "b", "a|b", "(a|b)*", "a", "b", "b", "(a|b)*abb"]);
    assert_eq!(cells(&frames("nfa")[0]).len(), 11);
    assert_eq!(
        cells(&frames("subsets")[0])[..2],
        ["A {q0, q1, q2, q4, q7} B C", "B {q1, q2, q3, q4, q6, q7, q8} B D"]
    );
    assert_eq!(
        cells(&frames("minimal")[1]),
        ["q0 {A, C} q1 q0", "q1 {B} q1 q2", "q2 {D} q1 q3", "q3 {E} q1 q0"]
    );
}

#[test]
fn elimination_ends_in_a_pattern_for_the_same_words() {
    for (text, syntax) in [
        ("(a|b)*abb", "default"),
        ("(0+1)*1∪ε", "textbook"),
        (r"\b\w+(?<!x)", "default"),
        ("∅", "textbook"),
    ] {
        let result = see(text, syntax, "pattern", json!({}))["answer"]["result"].clone();
        let answer = compare([(text, syntax), (result.as_str().unwrap(), syntax)], json!({}));
        assert_eq!(answer["answer"]["relation"], "equal", "{text}: {result}");
    }
}

#[test]
fn a_run_lights_the_live_states() {
    let table = "0 1 ε\n->q1 q1 {q1,q2} -\nq2 q3 - q3\nq3 - q4 -\n*q4 q4 q4 -";
    let steps = see(table, "machine", "run", json!({"word": "011"}))["answer"]["steps"].clone();
    let states: Vec<&Value> = all(&steps).iter().map(|it| &it["states"]).collect();
    assert_eq!(json!(states), json!([[0], [0], [0, 1, 2], [0, 1, 2, 3], [0, 1, 2, 3]]));
    assert_eq!(
        (&steps[2]["arrows"], &steps[4]["accepted"]),
        (&json!([[0, 0], [0, 1], [1, 2]]), &json!(true))
    );
}

#[test]
fn the_lazy_dfa_has_only_the_states_that_the_text_needs() {
    let pattern = "[ab]*a[ab]{16}";
    let answer = &see(pattern, "default", "lazy", json!({"word": "bbbbba"}))["answer"];
    assert_eq!(cells(&answer["frames"][0]).len(), 3);
    let problem = &see(pattern, "default", "minimal", json!({}))["problem"];
    assert!(problem["message"].as_str().unwrap().contains("blows up"), "{problem}");
}

#[test]
fn a_large_machine_keeps_its_table() {
    let frame = &see("a{300}", "default", "subsets", json!({}))["answer"]["frames"][0];
    assert!(
        frame["excuse"].as_str().unwrap().contains("too large to draw")
            && frame["drawing"].is_null()
    );
    assert_eq!((cells(frame).len(), &frame["table"]["isCut"]), (200, &json!(true)));
}

#[test]
fn every_stage_of_an_odd_source_has_steps_that_fit_its_frames() {
    let patterns =
        ["", "a|", r"[^\s\S]", "(?i)^a$", "(?>a|ab)c", "(?=a)*.", "⟧`<b>", "(a*)*", "a{0}"];
    let machines = [
        "a\n->p -",
        "S -> ε",
        "start: p\naccept: q\np coin q\nr push r",
        "a\n->start accept\n*accept start",
    ];
    let sources =
        patterns.map(|it| (it, "default")).into_iter().chain(machines.map(|it| (it, "machine")));
    for ((text, syntax), stage) in sources.flat_map(|source| STAGES.map(|stage| (source, stage))) {
        let outcome = see(text, syntax, stage, json!({"rules": "sipser"}));
        if (syntax, stage) == ("machine", "tree") {
            continue;
        }
        let (steps, frames) = (&outcome["answer"]["steps"], &outcome["answer"]["frames"]);
        assert!(steps[0].is_object(), "{text} {stage}: {outcome}");
        for step in all(steps) {
            let drawing = &frames[step["frame"].as_u64().unwrap() as usize]["drawing"];
            assert!(drawing["size"][0].as_f64() > Some(0.0), "{text} {stage}: {drawing}");
        }
    }
}

#[test]
fn a_saved_machine_opens_as_the_same() {
    for stage in ["nfa", "subsets", "minimal"] {
        let request = see_request("(a|b)*abb", "default", stage);
        let file = ask("export", request, json!({"frame": 9, "file": "jff"}));
        let both = [(file["answer"]["text"].as_str().unwrap(), "machine"), ("[ab]*abb", "default")];
        assert_eq!(compare(both, json!({}))["answer"]["relation"], "equal");
    }
}

#[test]
fn each_relation_has_its_shortest_words() {
    for (a, b, expected) in [
        ("(a|b)*", "(a*b*)*", json!(["equal", null, "", null])),
        ("a+", "a*", json!(["firstInside", null, "a", ""])),
        ("a.", "ab", json!(["secondInside", "aa", "ab", null])),
        ("a|b", "b|c", json!(["overlapping", "a", "b", "c"])),
        ("a", "bb", json!(["apart", "a", null, "bb"])),
    ] {
        let answer = &compare([(a, "default"), (b, "default")], json!({}))["answer"];
        let only = |side: usize| &answer["sides"][side]["only"];
        assert_eq!(json!([answer["relation"], only(0), answer["shared"], only(1)]), expected);
    }
    let side = &compare([("[0-9]+", "default"), ("a++", "perl")], json!({"word": "7"}))["answer"]["sides"]
        [0];
    assert_eq!(
        json!([side["accepted"][1], side["rejected"][1], side["acceptsWord"]]),
        json!(["00", "a", true])
    );
}

#[test]
fn a_verdict_says_what_it_assumes() {
    let both = [("Σ*1", "textbook"), ("start: p\naccept: q, r\np 1 q\nq 1 q", "machine")];
    let answer = &compare(both, json!({}))["answer"];
    assert!(answer["assumed"].as_str().unwrap().contains("{1}"), "{answer}");
    assert!(answer["sides"][1]["notes"][0].as_str().unwrap().contains("in no move"), "{answer}");
    let answer = &compare(both, json!({"alphabet": "01"}))["answer"];
    assert_eq!(json!([answer["assumed"], answer["sides"][0]["only"]]), json!([null, "01"]));
}
