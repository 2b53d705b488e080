//! The kinds of file that `-t` knows by name.

use anyhow::{Result, anyhow};

use super::Choice;

/// Each type's names, and the globs of its files.
const TYPES: &[(&str, &str)] = &[
    ("ada", "*.adb *.ads"),
    ("agda", "*.agda *.lagda"),
    ("asciidoc", "*.adoc *.asc *.asciidoc"),
    ("asm", "*.S *.asm *.s"),
    ("awk", "*.awk"),
    ("bat batch", "*.bat"),
    ("bazel", "*.bazel *.bazelrc *.bzl BUILD WORKSPACE"),
    ("c", "*.[chH] *.[chH].in"),
    ("cabal", "*.cabal"),
    ("clojure", "*.clj *.cljc *.cljs *.cljx"),
    ("cmake", "*.cmake CMakeLists.txt"),
    ("cmd", "*.bat *.cmd"),
    ("coffeescript", "*.coffee"),
    ("config", "*.cfg *.conf *.config *.ini"),
    ("coq rocq", "*.v"),
    ("cpp", "*.[ChH] *.[ChH].in *.{cc,hh,cpp,hpp,cxx,hxx} *.{cc,hh,cpp,hpp,cxx,hxx}.in *.inl"),
    ("crystal", "*.cr *.ecr"),
    ("cs csharp", "*.cs"),
    ("css", "*.css *.scss"),
    ("csv", "*.csv"),
    ("cuda", "*.cu *.cuh"),
    ("cython", "*.pxd *.pxi *.pyx"),
    ("d", "*.d"),
    ("dart", "*.dart"),
    ("devicetree dts", "*.dts *.dtsi *.dtso"),
    ("diff", "*.diff *.patch"),
    ("docker", "*Dockerfile*"),
    ("elisp", "*.el"),
    ("elixir", "*.eex *.ex *.exs *.heex *.leex *.livemd"),
    ("elm", "*.elm"),
    ("erb", "*.erb"),
    ("erlang", "*.erl *.hrl"),
    ("fish", "*.fish"),
    ("fortran", "*.[Ff] *.[Ff]{77,90,95}"),
    ("fsharp", "*.fs *.fsi *.fsx"),
    ("gdscript", "*.gd"),
    ("gleam", "*.gleam"),
    ("go", "*.go"),
    ("gradle", "*.gradle *.gradle.kts gradle.properties gradlew gradlew.bat"),
    ("graphql", "*.graphql *.graphqls"),
    ("groovy", "*.gradle *.groovy"),
    ("h", "*.h *.hh *.hpp"),
    ("haml", "*.haml"),
    ("haskell", "*.hs *.hsc *.lhs"),
    ("html", "*.ejs *.htm *.html"),
    ("java", "*.java *.jsp *.jspx *.properties"),
    ("jinja", "*.j2 *.jinja *.jinja2"),
    ("js javascript", "*.cjs *.js *.jsx *.mjs *.vue"),
    ("json", "*.json *.sarif composer.lock"),
    ("jsonl", "*.jsonl"),
    ("julia jl", "*.jl"),
    ("jupyter", "*.ipynb"),
    ("kconfig", "Kconfig Kconfig.*"),
    ("kotlin", "*.kt *.kts"),
    ("lean", "*.lean"),
    ("less", "*.less"),
    ("license", "{COPYING,COPYRIGHT,LICEN[CS]E,NOTICE,UNLICEN[CS]E,licen[cs]e}{,[-.]*}"),
    ("lisp", "*.el *.lisp *.lsp *.scm"),
    ("llvm", "*.ll"),
    ("lock", "*.lock package-lock.json"),
    ("log", "*.log"),
    ("lua", "*.lua"),
    ("m4", "*.ac *.m4"),
    ("make", "*.mak *.mk Makefile.* {GNUm,M,m}akefile{,.am,.in}"),
    ("man", "*.[0-9] *.[0-9][a-z]"),
    ("markdown md", "*.markdown *.md *.mdown *.mdwn *.mdx *.mkd *.mkdn"),
    ("matlab", "*.m"),
    ("meson", "meson.build meson.options meson_options.txt"),
    ("minified", "*.min.css *.min.html *.min.js"),
    ("nim", "*.nim *.nimble *.nims"),
    ("nix", "*.nix"),
    ("objc", "*.h *.m"),
    ("objcpp", "*.h *.mm"),
    ("ocaml", "*.ml *.mli *.mll *.mly"),
    ("org", "*.org"),
    ("pascal", "*.dpr *.inc *.lpr *.pas *.pp"),
    ("perl", "*.PL *.perl *.pl *.pm *.t"),
    ("php", "*.php *.php[3-8] *.pht *.phtml"),
    ("po", "*.po"),
    ("prolog", "*.pl *.pro *.prolog"),
    ("protobuf proto", "*.proto"),
    ("ps powershell", "*.ps1 *.ps1xml *.psd1 *.psm1"),
    ("py python", "*.py *.pyi"),
    ("qml", "*.qml"),
    ("r", "*.[Rr] *.[Rr]md *.[Rr]nw"),
    ("racket", "*.rkt"),
    ("readme", "*README README*"),
    ("rst", "*.rst"),
    ("ruby", "*.gemspec *.rake *.rb *.rbw .irbrc Gemfile Rakefile config.ru"),
    ("rust", "*.rs"),
    ("sass", "*.sass *.scss"),
    ("scala", "*.sbt *.scala"),
    (
        "sh",
        "*.{,ba,c,k,tc,z}sh *.{ba,c,k,tc,z}shrc *.env .bash_{login,logout,profile} .profile .z{login,logout,profile,shenv}",
    ),
    ("sml", "*.sig *.sml"),
    ("solidity", "*.sol"),
    ("sql", "*.psql *.sql"),
    ("svelte", "*.svelte *.svelte.ts"),
    ("svg", "*.svg"),
    ("swift", "*.swift"),
    ("systemd", "*.{automount,mount,path,service,slice,socket,swap,target,timer}"),
    ("tcl", "*.tcl"),
    ("tex", "*.bib *.cls *.dtx *.ins *.ltx *.sty *.tex"),
    ("texinfo", "*.texi"),
    ("tf terraform", "*.tf *.tf.json *.tfvars *.tfvars.json"),
    ("thrift", "*.thrift"),
    ("toml", "*.toml Cargo.lock"),
    ("ts typescript", "*.cts *.mts *.ts *.tsx"),
    ("txt", "*.txt"),
    ("typst", "*.typ"),
    ("vala", "*.vala"),
    ("vb", "*.vb"),
    ("verilog", "*.sv *.svh *.v *.vh"),
    ("vhdl", "*.vhd *.vhdl"),
    ("vim vimscript", "*.vim {,.,_}{,g}vimrc"),
    ("vue", "*.vue"),
    ("wgsl", "*.wgsl"),
    ("xml", "*.dtd *.rng *.xhtml *.xml *.xml.dist *.xsd *.xsl *.xslt"),
    ("yacc", "*.y"),
    ("yaml", "*.yaml *.yml"),
    ("zig", "*.zig"),
    ("zsh", "*.zsh {,.}z{login,logout,profile,shenv,shrc}"),
];

/// Chooses the files of the types that are `wanted`, and not of those that are `unwanted`.
pub fn choose_types(wanted: &[String], unwanted: &[String]) -> Result<Option<Choice>> {
    let mut rules = Vec::new();
    for (names, sign) in [(wanted, ""), (unwanted, "!")] {
        for name in names {
            rules.extend(globs_of(name)?.into_iter().map(|glob| format!("{sign}{glob}")));
        }
    }
    Choice::new(&rules)
}

fn globs_of(name: &str) -> Result<Vec<&'static str>> {
    let is_meant = |names: &str| name == "all" || names.split(' ').any(|it| it == name);
    let meant = TYPES.iter().filter(|(names, _)| is_meant(names));
    Some(meant.flat_map(|(_, globs)| globs.split(' ')).collect::<Vec<_>>())
        .filter(|globs| !globs.is_empty())
        .ok_or_else(|| anyhow!("unknown file type `{name}`; --type-list shows them all"))
}

/// A line for each name, in the order of the alphabet.
pub fn type_list() -> String {
    let mut lines: Vec<(&str, &str)> = TYPES
        .iter()
        .flat_map(|&(names, globs)| names.split(' ').map(move |name| (name, globs)))
        .collect();
    lines.sort_unstable();
    lines.iter().map(|(name, globs)| format!("{name}: {}\n", globs.replace(' ', ", "))).collect()
}
