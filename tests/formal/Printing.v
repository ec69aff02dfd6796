(** The objects of the statement files as nested lists and tuples of numbers, which Python can read. *)

From Coq Require Import ZArith List.
From Orbitopes Require Import Statements FacetRule.
Import ListNotations.

Definition node_code (v : node) : list nat := match v with s => [] | t => [0] | At i j => [i; j] end.

Definition arc_code (a : arc) : list nat :=
  match a with Source => [3] | Down i j => [4; i; j] | Diag i j => [5; i; j] | Sink j => [6; j] end.

Definition var_code (k : var) : list nat :=
  match k with x_ v => 0 :: node_code v | z_ v => 1 :: node_code v | w_ v => 2 :: node_code v | y_ a => arc_code a end.

(** Each term with its sign, 1 for minus. The constant 1 has the empty code. *)
Fixpoint terms (sign : nat) (e : expr) : list (nat * list nat) :=
  match e with
  | Zero => [] | One => [(sign, [])] | Var k => [(sign, var_code k)]
  | Plus a b => terms sign a ++ terms sign b
  | Minus a b => terms sign a ++ terms (1 - sign) b
  end.

Definition rows_code : list row -> list (nat * list (nat * list nat)) :=
  map (fun r => match r with Nonnegative e => (0, terms 0 e) | Vanishes e => (1, terms 0 e) end).

Definition map_code (f : var -> expr) (space : list var) := map (fun k => (var_code k, terms 0 (f k))) space.

Definition matrix_code (p q : nat) (M : matrix) := map (fun i => map (entry M i) (range 1 q)) (range 1 p).

(** Every path that ends in a cell, with its sets S and T and the arcs that cross them. *)
Definition paths_code (p q : nat) :=
  for start in s :: inner_nodes p q, for finish in cells p q, for n in range 0 (p + 2),
  for G in paths p q n start finish,
    [(map node_code (V_nodes start G), map node_code (S_nodes start G), map node_code (T_nodes p G),
      map arc_code (diagonal_in p q (S_nodes start G)), map arc_code (vertical_out p q (T_nodes p G)))].

Definition facets_code (p q first : nat) :=
  rows_code (for r in facets_by_rule p q first, [0 <== slack_of q r]).
