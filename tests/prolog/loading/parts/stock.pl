:- dynamic stock/1.
stock(1).
stock(2).
