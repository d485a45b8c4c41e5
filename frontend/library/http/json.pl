% library(http/json): another name for library(json).
:- module(http_json_terms, []).
:- reexport(library(json)).
