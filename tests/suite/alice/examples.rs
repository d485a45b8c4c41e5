//! The programs in `examples/alice` do what they say.

use crate::support::{Folder, project};

fn example(arguments: &str, input: &str) -> crate::support::Outcome {
    Folder::copy_of(&project("examples/alice")).feed(&format!("alicec {arguments}"), input).succeeds().reports_nothing()
}

#[test]
fn programs() {
    example("hello.alice --run", "").shows("HELLO,WORLD\n001010:10:A\n").shows("001111:15:F\n");
    example("primes.alice --word-length 32 --run", "30").prints("2\n3\n5\n7\n11\n13\n17\n19\n23\n29\n");
    example("hanoi.alice --run", "3").prints("A->C\nA->B\nC->B\nA->C\nB->A\nB->C\nA->C\n");
    example("orders.alice --word-length 40 --run", "84 12").prints("96\n72\n1008\n7\n");
    example("triangle.alice --word-length 7 --bit-true # --bit-false . --run", "")
        .prints("...#...\n..#.#..\n.#...#.\n#.#.#.#\n");
}

#[test]
fn danish_keywords() {
    let session = "10 læstal a\n20 sålænge a\n30 skrivtal a gange 3\n40 a=a delt 2\n50 gentag\n60 slut\nkør\n11\n";
    example("--keywords dansk.keywords", session).prints("33\n15\n");
}
