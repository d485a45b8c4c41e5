//! What `library(clpfd)` calls upon.

entries! {}
