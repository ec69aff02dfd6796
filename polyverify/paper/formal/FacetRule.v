(** The facets of both orbitopes, for all p >= q >= 1. The paper refers to Kaibel and Pfetsch for
    these. Like Statements.v, whose definitions it uses, this file has no proofs. *)

From Coq Require Import Reals List Bool Arith.
From Orbitopes Require Import Statements.
Import ListNotations.

(** * 1. Facets *)

Definition subset (A B : point -> Prop) : Prop := forall u, A u -> B u.

Section Facets.
Variables (space : list var) (polytope : point -> Prop).

(** A face is where a valid inequality a.u <= b is tight. *)
Definition is_face (face : point -> Prop) : Prop :=
  exists (a : var -> R) (b : R),
    let left_side u := sum (fun k => a k * u k)%R space in
    (forall u, polytope u -> (left_side u <= b)%R) /\
    (forall u, face u <-> polytope u /\ left_side u = b).

Definition is_proper_face (face : point -> Prop) : Prop :=
  is_face face /\ (exists u, face u) /\ (exists u, polytope u /\ ~ face u).

(** A facet is a proper face that lies in no other. *)
Definition is_facet (face : point -> Prop) : Prop :=
  is_proper_face face /\ forall other, is_proper_face other -> subset face other -> subset other face.

(** The inequalities slack r >= 0, for r in the list, describe the polytope among the solutions
    of the equations. Each defines a facet, no two the same one, and there is no further facet. *)
Definition lists_the_facets {A} (equations : list row) (slack : A -> expr) (listed : list A) : Prop :=
  let tight r u := polytope u /\ value u (slack r) = 0%R in
  (forall u, polytope u <-> solutions (equations ++ for r in listed, [0 <== slack r]) u) /\
  (forall r, In r listed -> is_facet (tight r)) /\
  NoDup listed /\
  (forall r r', In r listed -> In r' listed -> subset (tight r) (tight r') -> r = r') /\
  (forall face, is_facet face -> exists r, In r listed /\ forall u, face u <-> tight r u).
End Facets.

(** * 2. The rule *)

(** An SCI is given by its bar, and by the matrix column of each node of its shifted column.
    Node k, counted from 0, lies k rows below the main diagonal. *)
Inductive inequality := NonNeg (i j : nat) | RowSum (i : nat) | SCI (i j : nat) (columns : list nat).

Definition slack_of (q : nat) (r : inequality) : expr :=
  match r with
  | NonNeg i j => x [At i j]
  | RowSum i => 1 - x (row_ q i)
  | SCI i j columns =>
      let node k := At (nth k columns 0 + k) (nth k columns 0) in
      x (map node (range 0 (i - j))) - x (bar q i j)
  end.

(** The columns never fall, and the first two are the same; a single node is (j-1,j-1). *)
Definition gives_facet (i j : nat) (columns : list nat) : bool :=
  let c k := nth k columns 0 in
  forallb (fun k => c (k - 1) <=? c k) (range 1 (i - j)) && (c 0 =? if i =? j then j - 1 else c 1).

(** [first] is the first row and column that take part: 1 for packing, and 2 for partitioning. *)
Definition facets_by_rule (p q first : nat) : list inequality :=
  for_cells p q (fun i j => if (first <=? width q i) && ((j <? i) || (j =? q)) then [NonNeg i j] else []) ++
  (if first =? 1 then map RowSum (range 1 p) else []) ++
  for_cells p q (fun i j =>
    map (SCI i j) (filter (gives_facet i j) (words (range first (j - 1)) (i - j + 1)))).

Definition facet_rule (p q : nat) : Prop :=
  lists_the_facets (x_space p q) (O_pack p q) [] (slack_of q) (facets_by_rule p q 1) /\
  lists_the_facets (x_space p q) (O_part p q) (row_sum_equations p q) (slack_of q) (facets_by_rule p q 2).

Definition facet_rule_statement : Prop := for_all_sizes facet_rule.
