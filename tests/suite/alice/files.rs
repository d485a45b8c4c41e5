//! Where the compiler finds the programs that `EXEQ` names, and how it lists one.

use crate::support::Folder;

#[test]
fn the_command_line_comes_before_the_folders() {
    let folder = Folder::with(&[("src/main.alice", "10 EXEQ PART\n20 END\n")]);
    let mut options = String::new();
    for (place, option) in [("shelf", "--library shelf"), ("lib", "-L lib"), ("src", ""), ("far", "far/part.alice")] {
        folder.write(format!("{place}/part.alice"), format!("10 PRINT={place}=\n20 END\n"));
        options += &format!(" {option}");
        let printed = format!("{}\n", place.to_uppercase());
        folder.run(&format!("alicec src/main.alice --interpret {options}")).succeeds().prints(&printed);
    }
}

#[test]
fn two_files_with_one_name_are_refused_unless_one_is_spelled_exactly() {
    let folder = Folder::with(&[("a-b.alice", "10 END\n"), ("Ab.ALICE", "10 END\n")]);
    folder.write("main.alice", "10 EXEQ A B\n20 END\n");
    folder.run("alicec main.alice --check").exits(1).reports("`A B` could mean `Ab.ALICE` or `a-b.alice`");
    folder.write("main.alice", "10 EXEQ a-b\n20 END\n");
    folder.run("alicec main.alice --check").succeeds();
}

#[test]
fn the_syntax_tree_shows_that_operators_are_taken_from_the_left() {
    let folder = Folder::with(&[("a.alice", "10 Å(I)=2 ADD NOT SHIFT B MULT REG\n20 PRINTBIT A,B,\n30 END\n")]);
    let tree =
        "A\n   10 (assign (index Å I) (mult (add 2 (not (shift B))) REG))\n   20 (print bits A B ,)\n   30 (end)\n";
    folder.run("alicec a.alice --emit=ast").succeeds().prints(tree);
}
