(** The statements of Y. Faenza and V. Kaibel, "Extended Formulations for Packing and
    Partitioning Orbitopes" (2008), for all p >= q >= 1 and real points.

    This is the only file to compare with the paper. It has no proofs, and rests on Coq's
    standard library alone. Part 1 is general vocabulary, part 2 defines the paper's objects,
    part 3 states its claims for one size, and part 4 lists what Theorems.v proves.

    To read it: [f a b] is f(a,b); [[a; b]] is a list, [++] joins two, and [In a l] says that a
    is in l. Numbers are natural, with 0 - 1 = 0, except inside (...)%R, where they are real. *)

From Coq Require Import Reals List Bool Arith.
Import ListNotations.

(** * 1. Vocabulary *)

(** a, a+1, ..., b *)
Definition range (a b : nat) : list nat := seq a (S b - a).

(** The lists [body], one for each i in l, joined. *)
Notation "'for' i 'in' l , body" := (flat_map (fun i => body) l)
  (at level 200, i name, l at level 100, right associativity).

Fixpoint sum {A} (f : A -> R) (l : list A) : R :=
  match l with [] => 0 | a :: rest => f a + sum f rest end.

(** max {f 0, ..., f n} *)
Fixpoint maximum (f : nat -> R) (n : nat) : R :=
  match n with 0 => f 0 | S k => Rmax (maximum f k) (f n) end.

Definition is_maximum {A} (set : A -> Prop) (f : A -> R) (best : R) : Prop :=
  (exists a, set a /\ f a = best) /\ forall a, set a -> (f a <= best)%R.

Definition same_members {A} (l l' : list A) : Prop := forall a, In a l <-> In a l'.

(** [At i j] is the node or cell (i,j). [Down i j] and [Diag i j] are the vertical and the
    diagonal arc that leave it. [Source] is (s,(0,0)), and [Sink j] is ((p,j),t). *)
Inductive node := s | t | At (i j : nat).
Inductive arc := Source | Down (i j : nat) | Diag (i j : nat) | Sink (j : nat).
Inductive var := x_ (v : node) | y_ (a : arc) | z_ (v : node) | w_ (v : node).

(** Coq derives the tests for equality: [node_beq], [arc_beq] and [var_beq]. *)
Scheme Equality for node.
Scheme Equality for arc.
Scheme Equality for var.
Definition among (W : list node) (v : node) : bool := existsb (node_beq v) W.

(** A point gives each variable a real value. Each set of points below looks only at the
    variables of its own space, and [agree] is equality in such a space. *)
Definition point := var -> R.
Definition agree (space : list var) (u v : point) : Prop := forall k, In k space -> u k = v k.

(** The convex hull of a set. Each term is a weight and a point. *)
Definition conv (space : list var) (set : point -> Prop) (u : point) : Prop :=
  exists terms : list (R * point),
    (forall term, In term terms -> (0 <= fst term)%R /\ set (snd term)) /\
    sum fst terms = 1%R /\
    agree space u (fun k => sum (fun term => fst term * snd term k)%R terms).

Definition is_integral (space : list var) (set : point -> Prop) : Prop :=
  let integer v := forall k, In k space -> exists n : Z, v k = IZR n in
  forall u, set u -> conv space (fun v => set v /\ integer v) u.

(** Affine expressions and rows are data, so that they can be counted and printed. *)
Inductive expr := Zero | One | Var (k : var) | Plus (a b : expr) | Minus (a b : expr).
Inductive row := Nonnegative (e : expr) | Vanishes (e : expr).

Declare Scope expr_scope.
Bind Scope expr_scope with expr.
Notation "0" := Zero : expr_scope.
Notation "1" := One : expr_scope.
Infix "+" := Plus : expr_scope.
Infix "-" := Minus : expr_scope.
Notation "a <== b" := (Nonnegative (Minus b a)) (at level 70).
Notation "a === b" := (Vanishes (Minus b a)) (at level 70).

Fixpoint value (u : point) (e : expr) : R :=
  match e with
  | Zero => 0 | One => 1 | Var k => u k
  | Plus a b => value u a + value u b
  | Minus a b => value u a - value u b
  end.

Definition holds (u : point) (r : row) : Prop :=
  match r with Nonnegative e => (0 <= value u e)%R | Vanishes e => value u e = 0%R end.

Definition solutions (rows : list row) (u : point) : Prop := forall r, In r rows -> holds u r.

(** An affine map gives an expression for each variable of the image. *)
Definition image (f : var -> expr) (u : point) : point := fun k => value u (f k).

(** x(W) and y(A) *)
Definition total (vars : list var) : expr := fold_right (fun k e => Plus (Var k) e) Zero vars.
Definition x (W : list node) : expr := total (map x_ W).
Definition y (A : list arc) : expr := total (map y_ A).

Fixpoint coefficient (e : expr) (k : var) : Z :=
  match e with
  | Zero | One => 0
  | Var k' => if var_beq k k' then 1 else 0
  | Plus a b => coefficient a k + coefficient b k
  | Minus a b => coefficient a k - coefficient b k
  end.

Fixpoint constant (e : expr) : Z :=
  match e with
  | Zero | Var _ => 0 | One => 1
  | Plus a b => constant a + constant b
  | Minus a b => constant a - constant b
  end.

(** All lists of n letters. *)
Fixpoint words {A} (letters : list A) (n : nat) : list (list A) :=
  match n with 0 => [[]] | S k => for a in letters, map (cons a) (words letters k) end.

(** The first list is lexicographically at least the second, of the same length. *)
Fixpoint lex_ge (l l' : list nat) : bool :=
  match l, l' with
  | a :: rest, b :: rest' => (b <? a) || ((a =? b) && lex_ge rest rest')
  | _, _ => true
  end.

Section Size.
Variables p q : nat.

(** * 2. The paper's objects *)

(** ** Section 1: the orbitopes *)

(** q(i), the index set I, and bar_ij, row_i and col_ij *)
Definition width (i : nat) : nat := min i q.
Definition bar (i j : nat) : list node := map (At i) (range j (width i)).
Definition row_ (i : nat) : list node := bar i 1.
Definition col (i j : nat) : list node := map (fun k => At k j) (range j i).
Definition cells : list node := for i in range 1 p, row_ i.
Definition cell (i j : nat) : Prop := In (At i j) cells.
Definition for_cells {A} (body : nat -> nat -> list A) : list A :=
  for i in range 1 p, for j in range 1 (width i), body i j.
Definition x_space : list var := map x_ cells.

(** A matrix is the list of its rows. Rows and columns are counted from 1. *)
Definition matrix := list (list nat).
Definition column (M : matrix) (j : nat) : list nat := map (fun r => nth (j - 1) r 0) M.
Definition entry (M : matrix) (i j : nat) : nat := nth (i - 1) (column M j) 0.

(** The 0/1 matrices of size p x q with allowed row sums and lexicographically decreasing columns. *)
Definition sorted_matrices (allowed : nat -> bool) : list matrix :=
  let rows := filter (fun r => allowed (list_sum r)) (words [0; 1] q) in
  let sorted M := forallb (fun j => lex_ge (column M (j - 1)) (column M j)) (range 2 q) in
  filter sorted (words rows p).
Definition packing_matrices : list matrix := sorted_matrices (fun ones => ones <=? 1).
Definition partitioning_matrices : list matrix := sorted_matrices (fun ones => ones =? 1).

Definition hull (matrices : list matrix) : point -> Prop :=
  conv x_space (fun u =>
    exists M, In M matrices /\ forall i j, cell i j -> u (x_ (At i j)) = INR (entry M i j)).
Definition O_pack : point -> Prop := hull packing_matrices.
Definition O_part : point -> Prop := hull partitioning_matrices.

(** ** Section 2: the digraph D, its paths, and the shifted-column inequalities *)

(** The nodes other than s and t. *)
Definition inner_nodes : list node := for i in range 0 p, map (At i) (range 0 (width i)).

Definition arcs : list arc :=
  (for i in range 0 (p - 1), map (Down i) (range 0 (width i))) ++
  (for i in range 0 (p - 1), map (Diag i) (range 0 (width (i + 1) - 1))) ++
  [Source] ++ map Sink (range 0 q).

Definition tail (a : arc) : node :=
  match a with Source => s | Down i j | Diag i j => At i j | Sink j => At p j end.
Definition head (a : arc) : node :=
  match a with
  | Source => At 0 0 | Down i j => At (i + 1) j | Diag i j => At (i + 1) (j + 1) | Sink _ => t
  end.
Definition is_vertical (a : arc) : bool := match a with Down _ _ => true | _ => false end.
Definition is_diagonal (a : arc) : bool := match a with Diag _ _ => true | _ => false end.

Definition arcs_in (W : list node) : list arc :=
  filter (fun a => among W (head a) && negb (among W (tail a))) arcs.
Definition arcs_out (W : list node) : list arc :=
  filter (fun a => among W (tail a) && negb (among W (head a))) arcs.
Definition diagonal_in (W : list node) : list arc := filter is_diagonal (arcs_in W).
Definition vertical_out (W : list node) : list arc := filter is_vertical (arcs_out W).

(** The directed paths of n arcs from [start] to [finish], each as the list G of its arcs. *)
Fixpoint paths (n : nat) (start finish : node) : list (list arc) :=
  match n with
  | 0 => if node_beq start finish then [[]] else []
  | S k => for a in arcs_in [finish], map (fun G => G ++ [a]) (paths k start (tail a))
  end.
Definition is_path (start finish : node) (G : list arc) : Prop :=
  exists n, In G (paths n start finish).

(** V, S and T of a path *)
Definition V_nodes (start : node) (G : list arc) : list node := start :: map head G.
Definition S_nodes (start : node) (G : list arc) : list node :=
  start :: map head (filter (fun a => negb (is_diagonal a)) G).
Definition T_nodes (G : list arc) : list node := map tail (filter is_diagonal G).

(** Each arc descends one row, so a path from (l,l) to (i-1,j-1) has i-1-l arcs. *)
Definition shifted_column_inequalities : list row :=
  for i in range 2 p, for j in range 2 q, for l in range 1 q,
  for G in paths (i - 1 - l) (At l l) (At (i - 1) (j - 1)),
    [x (bar i j) <== x (S_nodes (At l l) G)].

(** ** Section 3.1 and 3.2: the flows F, and the polytopes P and P= *)

Definition F_rows : list row :=
  (for a in arcs, [0 <== y [a]]) ++
  [y (arcs_out [s]) === 1] ++
  (for v in inner_nodes, [y (arcs_out [v]) === y (arcs_in [v])]).

(** y(W) for nodes W of one row: the flow that passes them *)
Definition y_through (W : list node) : expr := y (for v in W, arcs_in [v]).

Definition P_rows : list row :=
  F_rows ++
  for_cells (fun i j => [y [Diag (i - 1) (j - 1)] <== x [At i j]]) ++              (* (5) *)
  for_cells (fun i j => [x (bar i j) <== y (diagonal_in (col i j))]).              (* (6) *)

Definition row_sum_equations : list row := for i in range 1 p, [x (row_ i) === 1].
Definition P_part_rows : list row := P_rows ++ row_sum_equations.

Definition xy_space : list var := x_space ++ map y_ arcs.
Definition F : point -> Prop := solutions F_rows.
Definition P : point -> Prop := solutions P_rows.
Definition P_part : point -> Prop := solutions P_part_rows.

(** The longest-path algorithm, for the objective with the coefficients d i j. *)
Section Objective.
Variable d : nat -> nat -> R.

Definition objective (u : point) : R :=
  sum (fun i => sum (fun j => d i j * u (x_ (At i j)))%R (range 1 (width i))) (range 1 p).

(** What row i gains by a 1 in column j. Column 0 stands for no 1. *)
Definition gain (i j : nat) : R := if j =? 0 then 0 else d i j.

(** c(1) + c(2) *)
Definition arc_length (a : arc) : R :=
  match a with Diag i j => d (i + 1) (j + 1) | Down i j => maximum (gain (i + 1)) j | _ => 0 end.

(** The recurrence for a longest path from s to (i,j), and to t. No vertical arc enters (i,i). *)
Fixpoint longest (i j : nat) : R :=
  match i, j with
  | 0, _ => 0
  | S k, 0 => longest k 0 + arc_length (Down k 0)
  | S k, S l => if i =? j then longest k l + arc_length (Diag k l)
                else Rmax (longest k l + arc_length (Diag k l)) (longest k j + arc_length (Down k j))
  end.
Definition optimum : R := maximum (longest p) q.

(** The x* of a path (claim (2) in the proof of Theorem 4) has its ones at (i, choice i). *)
Definition follows (G : list arc) (choice : nat -> nat) : Prop :=
  (forall i j, In (Diag i j) G -> choice (i + 1) = j + 1) /\
  (forall i j, In (Down i j) G ->
     choice (i + 1) <= j /\ gain (i + 1) (choice (i + 1)) = arc_length (Down i j)).
Definition ones_at (choice : nat -> nat) : point :=
  fun k => match k with x_ (At i j) => if choice i =? j then 1%R else 0%R | _ => 0%R end.
End Objective.

(** ** Section 3.3: the polytope Pcomp, and the transform *)

(** Outside I both are 0, except that w_i0 = 1, which only [from_compact] uses. *)
Definition z (i j : nat) : expr := if among cells (At i j) then Var (z_ (At i j)) else 0.
Definition w (i j : nat) : expr :=
  if among cells (At i j) then Var (w_ (At i j)) else if j =? 0 then 1 else 0.

Definition Pcomp_rows : list row :=
  (for i in range 0 (p - 1), for j in range 0 (width (i + 1) - 1),
     [0 <== w (i + 1) (j + 1) - w i (j + 1)]) ++                                   (* (14) *)
  (for i in range 1 (p - 1), for j in range 1 (width i),
     [0 <== w i j - w (i + 1) (j + 1)]) ++                                         (* (15) *)
  [w p 1 <== 1] ++                                                                 (* (16) *)
  for_cells (fun i j => [w i j - w (i - 1) j - z i j + z i (j + 1) <== 0]) ++      (* (17) *)
  for_cells (fun i j => [z i j - w i j <== 0]) ++                                  (* (18) *)
  (for i in range 1 p, [0 <== w i (width i)]).                                     (* (19) *)

Definition Pcomp_part_rows : list row := Pcomp_rows ++ for i in range 1 p, [z i 1 === 1].
Definition printed_face_rows : list row := Pcomp_rows ++ [w 1 1 === 1].

Definition zw_space : list var := map z_ cells ++ map w_ cells.
Definition Pcomp : point -> Prop := solutions Pcomp_rows.
Definition Pcomp_part : point -> Prop := solutions Pcomp_part_rows.

Definition to_compact (k : var) : expr :=
  match k with
  | z_ (At i j) => x (bar i j)
  | w_ (At i j) => y (diagonal_in (col i j))
  | _ => 0
  end.

Definition from_compact (k : var) : expr :=
  match k with
  | x_ (At i j) => z i j - z i (j + 1)
  | y_ Source => 1
  | y_ (Diag i j) => w (i + 1) (j + 1) - w i (j + 1)
  | y_ (Down i j) => w i j - w (i + 1) (j + 1)
  | y_ (Sink j) => w p j - w p (j + 1)
  | _ => 0
  end.

(** The nonzero coefficients of a row, and the rows of Pcomp but those that say "variable >= 0". *)
Definition form (r : row) : expr := match r with Nonnegative e | Vanishes e => e end.
Definition nonzeros (r : row) : list Z :=
  filter (fun c => negb (c =? 0)%Z) (map (coefficient (form r)) zw_space).
Definition is_nonnegativity (r : row) : bool :=
  match r, nonzeros r with Nonnegative e, [1%Z] => (constant e =? 0)%Z | _, _ => false end.
Definition counted_rows : list row := filter (fun r => negb (is_nonnegativity r)) Pcomp_rows.

(** ** Section 4: the polytope Q, and the rerouting in the proof of Theorem 12 *)

Definition nonnegativity : list row := for v in cells, [0 <== x [v]].
Definition row_sum_inequalities : list row := for i in range 1 p, [x (row_ i) <== 1].
Definition Q_rows : list row := nonnegativity ++ row_sum_inequalities ++ shifted_column_inequalities.
Definition Q_part_rows : list row := nonnegativity ++ row_sum_equations ++ shifted_column_inequalities.
Definition Q : point -> Prop := solutions Q_rows.
Definition Q_part : point -> Prop := solutions Q_part_rows.

(** The path from (i,j) straight down to t, and one unit of flow along a path. *)
Definition descent (i j : nat) : list arc := map (fun k => Down k j) (range i (p - 1)) ++ [Sink j].
Definition unit_flow (G : list arc) : point :=
  fun k => match k with y_ a => if existsb (arc_beq a) G then 1%R else 0%R | _ => 0%R end.

(** The procedure works on points (x,y). It starts with one unit down column zero. *)
Definition initial (u : point) : point :=
  fun k => match k with y_ _ => unit_flow (Source :: descent 0 0) k | _ => u k end.

(** Condition (20) fails at (i,j). *)
Definition violated (u : point) (i j : nat) : Prop :=
  cell i j /\ (0 < u (y_ (Down (i - 1) (j - 1))))%R /\ u (y_ (Diag (i - 1) (j - 1))) <> u (x_ (At i j)).

Definition reroute (u : point) (i j : nat) : point :=
  let vertical := Down (i - 1) (j - 1) in
  let diagonal := Diag (i - 1) (j - 1) in
  let theta := Rmin (u (y_ vertical)) (u (x_ (At i j)) - u (y_ diagonal)) in
  fun k => (u k - theta * unit_flow (descent (i - 1) (j - 1)) k
                + theta * unit_flow (diagonal :: descent i j) k)%R.

(** From u the procedure ends in [result]. It mends (20) at the least j, and then the least i. *)
Inductive ends_in (u result : point) : Prop :=
| Stop : (forall i j, ~ violated u i j) -> result = u -> ends_in u result
| Mend i j : violated u i j -> (forall k l, violated u k l -> j < l \/ j = l /\ i <= k) ->
             ends_in (reroute u i j) result -> ends_in u result.

(** Not in the paper: m_i0 = 1, m_ij = 0 for j > i, m_ij = min(m_{i-1,j-1}, m_{i-1,j} + x_ij). *)
Fixpoint m (u : point) (i j : nat) : R :=
  match i, j with
  | _, 0 => 1
  | 0, _ => 0
  | S k, S l => if i <? j then 0 else Rmin (m u k l) (m u k j + u (x_ (At i j)))
  end.

(** * 3. The claims for one size *)

(** The map f sends [source] onto the set [target] of the x-space. [Var] keeps each variable, so
    it is the orthogonal projection. *)
Definition projects (f : var -> expr) (source target : point -> Prop) : Prop :=
  forall u, target u <-> exists v, source v /\ agree x_space (image f v) u.

(** Remark 1. [left_side] gives the left side of its second equation. *)
Definition remark_1 (left_side : list node -> node -> list arc) : Prop :=
  forall start i j G, cell i j -> is_path start (At i j) G ->
    same_members (diagonal_in (V_nodes start G)) (diagonal_in (S_nodes start G)) /\
    same_members (left_side (V_nodes start G) (At i j)) (vertical_out (T_nodes G)).
Definition path_arcs_as_printed : Prop :=
  remark_1 (fun V last => vertical_out (filter (fun v => negb (node_beq v last)) V)).
Definition path_arcs : Prop :=
  remark_1 (fun V last => filter (fun a => negb (node_beq (tail a) last)) (vertical_out V)).

(** Lemma 2. [left_side] gives the left side of part (2). *)
Definition lemma_2 (left_side : expr -> expr -> expr) : Prop :=
  forall k l i j G u, cell i j -> is_path (At k l) (At i j) G -> F u ->
    let into_S := y (diagonal_in (S_nodes (At k l) G)) in
    let out_of_T := y (vertical_out (T_nodes G)) in
    (k = l /\ 1 <= l -> holds u (into_S - out_of_T === y_through (bar i j))) /\
    (l = 0 -> holds u (left_side into_S out_of_T === y_through (bar i j))).
Definition cuts_as_printed : Prop := lemma_2 (fun into_S out_of_T => Minus 1 out_of_T).
Definition cuts : Prop := lemma_2 (fun into_S out_of_T => Minus (1 + into_S) out_of_T).

(** Remark 3 *)
Definition column_flow : Prop :=
  forall u i j, F u -> cell i j -> holds u (y (diagonal_in (col i j)) === y_through (bar i j)).

(** Theorem 4, and the same for the face P= *)
Definition integral : Prop := is_integral xy_space P /\ is_integral xy_space P_part.

(** Lemma 5, for sequences of length n *)
Definition majorization (n : nat) : Prop :=
  forall xs ys alpha beta : nat -> R,
    (forall j, 1 <= j <= n -> (0 <= xs j)%R) ->
    (forall j, 1 <= j <= n -> (sum xs (range j n) <= sum ys (range j n))%R) ->
    (0 <= beta 1%nat)%R -> (forall j, 1 <= j < n -> (beta j <= beta (j + 1)%nat)%R) ->
    (forall j, 1 <= j <= n -> (alpha j <= beta j)%R) ->
    (sum (fun j => alpha j * xs j) (range 1 n) <= sum (fun j => beta j * ys j) (range 1 n))%R.

(** Theorem 6; and the remark of Section 1 that the coordinates outside I are zero. *)
Definition projection : Prop :=
  projects Var P O_pack /\
  forall M i j, In M packing_matrices -> 1 <= i < j -> entry M i j = 0.

(** Corollary 7, without the running time: the recurrence gives the length of a longest s-t-path,
    which is the maximum over the orbitope. The x* of any path is feasible and worth its length. *)
Definition optimize_packing : Prop :=
  forall d,
    is_maximum (is_path s t) (sum (arc_length d)) (optimum d) /\
    is_maximum O_pack (objective d) (optimum d) /\
    forall G, is_path s t G ->
      (exists choice, follows d G choice) /\
      forall choice, follows d G choice ->
        O_pack (ones_at choice) /\ objective d (ones_at choice) = sum (arc_length d) G.

(** Corollary 9: add a constant to each row of d that makes it positive, and use Corollary 7. *)
Definition optimize_partitioning : Prop :=
  forall d (shift : nat -> R),
    let shifted i j := (d i j + shift i)%R in
    let best := (optimum shifted - sum shift (range 1 p))%R in
    (forall i j, cell i j -> (0 < shifted i j)%R) ->
    is_maximum O_part (objective d) best /\
    forall u, O_pack u -> objective shifted u = optimum shifted -> O_part u /\ objective d u = best.

Definition optimize : Prop := optimize_packing /\ optimize_partitioning.

(** Corollary 8, and the SCI system with row-sum equations *)
Definition partitioning : Prop := projects Var P_part O_part /\ forall u, O_part u <-> Q_part u.

(** Section 3.3: the two maps undo each other, between P and Pcomp and between their faces. *)
Definition exchanged (A B : point -> Prop) : Prop :=
  let there := image to_compact in
  let back := image from_compact in
  (forall u, A u -> B (there u) /\ agree xy_space (back (there u)) u) /\
  (forall u, B u -> A (back u) /\ agree zw_space (there (back u)) u).
Definition bijection : Prop := exchanged P Pcomp /\ exchanged P_part Pcomp_part.

(** Theorem 10, under the paper's map x_ij = z_ij - z_{i,j+1}. Nothing is said of other maps. *)
Definition compact_as_printed : Prop := projects from_compact (solutions printed_face_rows) O_part.
Definition compact : Prop :=
  projects from_compact Pcomp O_pack /\ projects from_compact Pcomp_part O_part.

(** Section 3.3: the size of the system (14)-(19) *)
Definition few_rows_and_nonzeros : Prop :=
  length counted_rows < 4 * p * q /\ length (for r in counted_rows, nonzeros r) < 10 * p * q.
Definition size_as_printed : Prop := length zw_space < 2 * p * q /\ few_rows_and_nonzeros.
Definition size : Prop := length zw_space <= 2 * p * q /\ few_rows_and_nonzeros.

(** Theorem 11 *)
Definition sci : Prop := forall u, O_pack u <-> Q u.

(** Theorem 12, by its procedure. For each x >= 0 that ends, with x unchanged and y a flow that has
    w = m. If x is in Q, then (x,y) is in P. *)
Definition lift : Prop :=
  forall u, solutions nonnegativity u ->
    (exists result, ends_in (initial u) result) /\
    forall result, ends_in (initial u) result ->
      agree x_space result u /\ F result /\
      (forall i j, cell i j -> image to_compact result (w_ (At i j)) = m u i j) /\
      (Q u -> P result).
End Size.

(** * 4. What is proved *)

Definition for_all_sizes (claim : nat -> nat -> Prop) : Prop := forall p q, 1 <= q <= p -> claim p q.

Definition path_arcs_statement : Prop := for_all_sizes path_arcs.
Definition cuts_statement : Prop := for_all_sizes cuts.
Definition column_flow_statement : Prop := for_all_sizes column_flow.
Definition integral_statement : Prop := for_all_sizes integral.
Definition majorization_statement : Prop := forall n, majorization n.
Definition projection_statement : Prop := for_all_sizes projection.
Definition optimize_statement : Prop := for_all_sizes optimize.
Definition partitioning_statement : Prop := for_all_sizes partitioning.
Definition bijection_statement : Prop := for_all_sizes bijection.
Definition compact_statement : Prop := for_all_sizes compact.
Definition size_statement : Prop := for_all_sizes size.
Definition sci_statement : Prop := for_all_sizes sci.
Definition lift_statement : Prop := for_all_sizes lift.

(** The four printed statements are false at these sizes, and true at all others. *)
Definition false_exactly_if (sizes claim : nat -> nat -> Prop) : Prop :=
  for_all_sizes (fun p q => (sizes p q -> ~ claim p q) /\ (~ sizes p q -> claim p q)).

Definition compact_as_printed_statement : Prop := false_exactly_if (fun p q => 2 <= p) compact_as_printed.
Definition path_arcs_as_printed_statement : Prop := false_exactly_if (fun p q => 2 <= p) path_arcs_as_printed.
Definition cuts_as_printed_statement : Prop := false_exactly_if (fun p q => 2 <= p) cuts_as_printed.
Definition size_as_printed_statement : Prop := false_exactly_if (fun p q => q = 1) size_as_printed.
