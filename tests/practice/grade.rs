use std::process::Command;

use dragonlab::practice::{read_answers, write_answers};

use super::*;

const EXERCISE: &str = "https://example.org/lab/#/grammar?source=S-%3EaS%7Cb&practice=1&practice.kind=first-follow";
/// A file as format 1 writes it. It must be read for ever.
const SAVED: &str = "Dragonlab answers, format 1\n\
    #/grammar?source=S-%3EaS%7Cb&practice=1&practice.a.S%2Ffirst=a%2C%20b&practice.a.S%2Ffollow=%24&practice.checks=2\
    &practice.hints=1&practice.kind=first-follow&practice.name=First\n";

#[test]
fn format_one_is_read_and_written() {
    let work = read_answers(SAVED).unwrap();
    assert_eq!(write_answers(&work), SAVED);
    Exercise(work).assert_solved(2);
    assert!(read_answers(&SAVED.replace("format 1", "format 2")).is_err_and(|why| why.contains("format `2`")));
}

fn grade(folder: &std::path::Path, exercise: &str) -> (Option<i32>, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_dragonlab"))
        .arg("grade")
        .arg(folder)
        .args(["--exercise", exercise])
        .output()
        .unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_folder_is_marked_against_the_setters_link() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    std::fs::create_dir(folder.path().join("b")).unwrap();
    save("a.txt", SAVED.as_bytes());
    let resaved = SAVED.replace("First", "%3D1%2B1").replace("%24", "b").replace('\n', "\r\n");
    save("b/answers.txt", &resaved.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    // Right for an easier grammar of the student's own.
    save("c.txt", SAVED.replace("aS%7Cb", "a").replace("a%2C%20b", "a").as_bytes());
    save("d.txt", b"Dear lecturer");
    let wanted = "\u{feff}file,name,score,out_of,percent,checks,hints,remark\r\n\
        a.txt,First,2,2,100,2,1,All right: 2 of 2.\r\n\
        b/answers.txt,'=1+1,1,2,50,2,1,\"1 of 2, with 1 cell to fix.\"\r\n\
        c.txt,First,1,2,50,2,1,\"These answers were saved from a different exercise. 1 of 2, with 1 cell to fix.\"\r\n\
        d.txt,,,,,,,This is not a file of Dragonlab answers.\r\n";
    assert_eq!(grade(folder.path(), EXERCISE), (Some(0), wanted.to_owned()));
}

#[test]
fn a_wrong_call_says_what_is_wrong() {
    let folder = tempfile::tempdir().unwrap();
    for (exercise, says) in
        [(EXERCISE, "There are no files"), ("#/lex?practice=1", "has no exercises"), ("#/lr?z=AAAA", "damaged")]
    {
        let (status, message) = grade(folder.path(), exercise);
        assert!(status == Some(2) && message.contains(says), "{message}");
    }
}
