//! Compressed files, and files that another program converts.

use std::io::Write;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::write::GzEncoder;

use crate::folder::{Folder, piped};

/// Twenty times `one` and `needle`, as each format's own program packs them.
const SAMPLES: [(&str, &str); 7] = [
    ("gz", "H4sIAAAAAAAAA8vPS+XKS01NyUnlyh9uTABupRHs3AAAAA=="),
    ("bz2", "QlpoOTFBWSZTWYGL5rkAAG3BAAAQBgWgADDAApU00YVaTSYTCaTxPCfF3JFOFCQgYvmuQA=="),
    (
        "xz",
        "/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ADbABFdADebiMz7la4l/DmPp58BxwAAAAAAADmCdeaefl53AAEt3AEAAAAIN96MscRn+wIAAAAABFla",
    ),
    ("zst", "KLUv/QRYlQAAWG9uZQpuZWVkbGUKAQBOU8ULvrB/9w=="),
    ("lz4", "BCJNGGRApxUAAAC/b25lCm5lZWRsZQoLALlQZWRsZQoAAAAA/ZXpDg=="),
    ("lzma", "XQAAgAD//////////wA3m4jM+5WuJfw5j6efGohLf//zTBgA"),
    ("br", "G9sA+I2UqtujcnvrMgUytjFgBNAiYRc="),
];

fn samples() -> impl Iterator<Item = (&'static str, Vec<u8>)> {
    SAMPLES.into_iter().map(|(extension, text)| (extension, BASE64_STANDARD.decode(text).unwrap()))
}

fn gzip(text: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn every_format_is_read_under_both_names() {
    for (extension, packed) in samples() {
        let name = format!("a.{extension}");
        let folder = Folder::new().with(&name, &packed);
        folder.run(&["--search-zip", "-c", "needle", &name]).prints("20\n");
        folder.rg(&["-zbm1", "needle"]).prints(format!("{name}:4:needle\n"));
    }
}

#[test]
fn joined_archives_are_read_to_the_end_and_known_without_their_names() {
    for (_, packed) in samples().take(5) {
        let twice = packed.repeat(2);
        piped(&["--search-zip", "-c", "needle"], &twice).prints("40\n");
        let folder = Folder::new().with("log.1", &twice).with("plain.gz", "needle\n");
        folder.run(&["-p", "--search-zip", "-c", "needle"]).prints("log.1:40\nplain.gz:1\n");
    }
    piped(&["--search-zip", "a"], "a\n").prints("a\n");
    piped(&["--search-zip", "a"], [gzip(b"a\n"), vec![0; 512]].concat()).prints("a\n");
    let skippable = b"\x50\x2A\x4D\x18\x02\0\0\0ab";
    piped(&["--search-zip", "-c", "one"], [&skippable[..], &samples().nth(3).unwrap().1].concat())
        .prints("20\n");
}

#[test]
fn a_damaged_archive_is_reported_and_the_rest_is_searched() {
    for (extension, packed) in samples() {
        // It is cut at every length. Those that are too short for a signature go by their names.
        let cuts =
            (1..packed.len()).map(|len| (format!("cut{len:03}.{extension}"), &packed[..len]));
        let folder =
            cuts.fold(Folder::new(), |it, (name, cut)| it.with(name, cut)).with("z", "needle\n");
        let run = folder.rg(&["-z", "-c", "needle"]);
        assert_eq!((run.status, &*run.stdout), (2, &b"z:1\n"[..]), "{extension}");
        assert_eq!(
            run.stderr.matches("data is damaged").count(),
            packed.len() - 1,
            "{}",
            run.stderr
        );
    }
    let mut wrong_sum = samples().nth(3).unwrap().1;
    *wrong_sum.last_mut().unwrap() ^= 1;
    let complaint = "rxmatch: (standard input): the zstd data is damaged: its checksum is wrong\n";
    piped(&["--search-zip", "-c", "one"], wrong_sum).gives(2, "20\n", complaint);

    let numbers: String = (0..300_000).map(|number| format!("{number}\n")).collect();
    let packed = gzip(numbers.as_bytes());
    let folder = Folder::new().with("a.gz", &packed[..packed.len() - 999]).with("b.gz", &packed);
    let complaint = "rxmatch: a.gz: the gzip data is damaged: it ends too soon\n";
    let expected = "a.gz:7\na.gz:250000\nb.gz:7\nb.gz:250000\nb.gz:299999\n";
    folder
        .run(&["--search-zip", "-x", "7|250000|299999", "a.gz", "b.gz"])
        .gives(2, expected, complaint);
}

#[test]
fn a_flipped_bit_never_crashes() {
    for (extension, packed) in samples() {
        let folder = (0..8 * packed.len()).step_by(3).fold(Folder::new(), |folder, bit| {
            let mut flipped = packed.clone();
            flipped[bit / 8] ^= 1 << (bit % 8);
            folder.with(format!("{bit}.{extension}"), flipped)
        });
        let run = folder.with("z", "last\n").rg(&["-z", "--sort=path", "last"]);
        assert_eq!((run.status, &*run.stdout), (2, &b"z:last\n"[..]), "{}", run.stderr);
    }
}

#[test]
fn a_small_archive_cannot_take_much_memory() {
    let endless_line = gzip(&[b'a'; 1 << 20]).repeat(300);
    piped(&["--search-zip", "b"], endless_line).says(2, "over 256 MiB of unpacked text");
    // The window is in the sixth byte of a zstd frame, and in the second to fifth of an LZMA file.
    piped(&["--search-zip", "b"], b"\x28\xB5\x2F\xFD\x00\xA8\x01\0\0")
        .says(2, "needs over 256 MiB");
    let mut lzma = samples().nth(5).unwrap().1;
    lzma[1..5].copy_from_slice(&(1u32 << 31).to_le_bytes());
    Folder::new().with("a.lzma", lzma).rg(&["-z", "b"]).says(2, "needs over 256 MiB");
}

#[test]
fn unpacked_text_is_decoded_and_may_be_binary() {
    piped(&["--search-zip", "é"], gzip(b"\xFF\xFE\xE9\0\n\0")).prints("é\n");
    piped(&["--search-zip", "a"], gzip(b"a\0\n")).says(0, "binary file matches");
}

#[test]
fn a_preprocessor_stands_between() {
    let script = "#!/bin/sh\ncase $1 in *bad*) echo no good >&2; exit 3;; *endless*) exec yes;; esac\necho \"$1\"; tr a-z A-Z\n";
    let folder = Folder::new().with(".up", script).with("a.txt", "one\n").with("-b.md", "two\n");
    let shell =
        |command: &str| folder.shell_with_links(&format!("chmod +x .up; {command} < /dev/null"));
    shell("rg --pre ./.up --sort path .")
        .prints("-b.md:./-b.md\n-b.md:TWO\na.txt:a.txt\na.txt:ONE\n");
    shell("$RXMATCH -p --pre ./.up --pre-glob '*.txt' -i 'o'").prints("-b.md:two\na.txt:ONE\n");
    shell("rg --pre ./.up --no-pre one").prints("a.txt:one\n");
    shell("rg --pre ./.up -z one").prints("a.txt:one\n");
    shell("touch endless; rg --pre ./.up -m1 y endless").prints("y\n");
    shell("touch bad; rg --pre ./.up ONE bad a.txt").gives(
        2,
        "a.txt:ONE\n",
        "rg: bad: `./.up` failed (exit status: 3): no good\n",
    );
    shell("rg --pre ./none ONE a.txt").says(2, "`./none` could not start");
    folder.shell_with_links("echo one | rg --pre ./.up one").prints("one\n");
}
