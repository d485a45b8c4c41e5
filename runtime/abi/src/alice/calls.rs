//! The runtime calls.

runtime_calls! {
    $ language = "alice", exporter = export_alice_calls;
}
