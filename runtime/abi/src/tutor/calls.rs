//! The runtime calls.

runtime_calls! {
    $ language = "tutor", exporter = export_tutor_calls;
}
