fn main() {
    tercet::Build::new().file("src/routes.pl").compile("routes");
}
