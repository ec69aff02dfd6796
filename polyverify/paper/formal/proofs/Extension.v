(** P in terms of two tables: a staircase w, and an x that is coupled to it by (5) and (6). *)

From Orbitopes Require Import Sums Convexity Digraph Flows.

Definition x_table (u : point) : table := fun i j => u (x_ (At i j)).

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types (xs w : table) (u v : point).

Lemma in_x_space i j : 1 <= j <= i /\ j <= q /\ i <= p -> In (x_ (At i j)) (x_space p q).
Proof. intros. now apply in_map, cell_iff. Qed.

Definition same_on_cells xs xs' : Prop := forall i j, 1 <= j <= i /\ j <= q /\ i <= p -> xs i j = xs' i j.

Lemma agree_cells u v : agree (x_space p q) u v <-> same_on_cells (x_table u) (x_table v).
Proof.
  split; [intros H i j ?; now apply H, in_x_space|].
  intros H k (node & <- & (i & j & -> & ?)%in_cells)%in_map_iff. now apply H.
Qed.

Definition bar_sum xs (i j : nat) : R := sum (xs i) (range j (width q i)).

Lemma value_bar u i j : value u (x (bar q i j)) = bar_sum (x_table u) i j.
Proof. unfold bar. now rewrite value_x, sum_map. Qed.

Lemma bar_sum_step xs i j : j <= i -> j <= q -> bar_sum xs i j = (xs i j + bar_sum xs i (S j))%R.
Proof. intros. unfold bar_sum. now rewrite range_first by indices. Qed.

Lemma bar_sum_empty xs i j : i < j \/ q < j -> bar_sum xs i j = 0%R.
Proof. intros. unfold bar_sum. now rewrite range_empty by indices. Qed.

Lemma bar_sum_ext xs xs' i j : same_on_cells xs xs' -> i <= p -> 1 <= j -> bar_sum xs i j = bar_sum xs' i j.
Proof. intros E ? ?. apply sum_ext. intros l ?%in_range. apply E. indices. Qed.

Lemma bar_sum_affine space i j :
  incl (x_space p q) space -> i <= p -> 1 <= j -> affine space (fun u => bar_sum (x_table u) i j).
Proof.
  intros within ? ?. apply (affine_sum space (fun u => x_table u i)). intros l ?%in_range.
  apply affine_var, within, in_x_space. indices.
Qed.

(** (5) and (6) at the cell (i+1, j+1) *)
Definition coupled xs w : Prop := forall i j, i < p -> j <= i -> j < q ->
  (w (S i) (S j) - w i (S j) <= xs (S i) (S j))%R /\ (bar_sum xs (S i) (S j) <= w (S i) (S j))%R.

Lemma coupled_ext xs xs' w w' :
  same_on_cells xs' xs -> (forall i j, i <= p -> w' i j = w i j) -> coupled xs w -> coupled xs' w'.
Proof. intros Ex Ew H i j ? ? ?. rewrite (bar_sum_ext xs' xs), Ex, !Ew by (auto; lia). auto. Qed.

Section Coupled.
Variables xs w : table.
Hypotheses (stairs : staircase p q w) (bound : coupled xs w).

Lemma coupled_bar i j : i <= p -> 1 <= j -> (bar_sum xs i j <= w i j)%R.
Proof.
  intros. destruct (le_lt_dec j i), (le_lt_dec j q);
    try (rewrite bar_sum_empty by lia; now apply (staircase_bounds p q)).
  destruct i, j; try lia. apply bound; lia.
Qed.

Lemma coupled_nonneg i j : 1 <= j <= i /\ j <= q /\ i <= p -> (0 <= xs i j)%R.
Proof.
  intros. destruct i, j; try lia. destruct (bound i j); try lia. destruct (proj2 stairs i j); [lia | lra].
Qed.

Lemma coupled_row i : i <= p -> (bar_sum xs i 1 <= 1)%R.
Proof. intros. apply Rle_trans with (w i 1); [now apply coupled_bar | now apply (staircase_bounds p q)]. Qed.

Lemma coupled_at_most_one i j : 1 <= j <= i /\ j <= q /\ i <= p -> (xs i j <= 1)%R.
Proof.
  intros. pose proof (coupled_bar i j ltac:(lia) ltac:(lia)) as H'. rewrite bar_sum_step in H' by lia.
  assert (0 <= bar_sum xs i (S j))%R
    by (apply sum_nonneg; intros l ?%in_range; apply coupled_nonneg; indices).
  pose proof (staircase_bounds p q sizes w i j stairs ltac:(lia)). lra.
Qed.
End Coupled.

Lemma in_for_cells {A} (body : nat -> nat -> list A) a :
  In a (for_cells p q body) <-> exists i j, (i < p /\ j <= i /\ j < q) /\ In a (body (S i) (S j)).
Proof.
  unfold for_cells. repeat setoid_rewrite in_flat_map. setoid_rewrite in_range. split.
  - intros ([|i] & ? & [|j] & ? & ?); try lia. exists i, j. split; auto. indices.
  - intros (i & j & ? & ?). exists (S i). split; [lia|]. exists (S j). split; auto. indices.
Qed.

Lemma solutions_cells rows u :
  solutions (for_cells p q rows) u <-> forall i j, i < p -> j <= i -> j < q -> solutions (rows (S i) (S j)) u.
Proof.
  unfold solutions. setoid_rewrite in_for_cells. split; [eauto 8|].
  intros H r (i & j & (? & ? & ?) & ?). eauto.
Qed.

Lemma slack_5 u w i j : carries p q u w -> i < p -> j <= i -> j < q ->
  value u (y [Diag (S i - 1) (S j - 1)]) = (w (S i) (S j) - w i (S j))%R /\
  value u (x [At (S i) (S j)]) = x_table u (S i) (S j).
Proof.
  intros flow ? ? ?. rewrite value_x, value_y. successors. unfold x_table. simpl.
  rewrite flow by (simpl; lia). simpl. lra.
Qed.

Lemma binding_rows u w : padded p q w -> carries p q u w -> P p q u <-> F p q u /\ coupled (x_table u) w.
Proof.
  intros pad flow. unfold P, P_rows. rewrite !solutions_app, !solutions_cells. apply and_iff_compat_l.
  assert (meaning : forall i j, i < p -> j <= i -> j < q ->
    solutions [y [Diag (S i - 1) (S j - 1)] <== x [At (S i) (S j)]] u /\
    solutions [x (bar q (S i) (S j)) <== y (diagonal_in p q (col (S i) (S j)))] u <->
    (w (S i) (S j) - w i (S j) <= x_table u (S i) (S j))%R /\
      (bar_sum (x_table u) (S i) (S j) <= w (S i) (S j))%R).
  { intros. rewrite !solutions_le. destruct (slack_5 u w i j) as [-> ->]; auto.
    now rewrite value_bar, (column_sum p q sizes u w) by (auto; apply cell_iff; lia). }
  split; [intros [? ?] i j ? ? ? | intros H; split; intros i j ? ? ?]; apply meaning; auto.
Qed.

Theorem P_iff u : P p q u <-> exists w, staircase p q w /\ carries p q u w /\ coupled (x_table u) w.
Proof.
  split.
  - intros H. pose proof H as [(w & stairs & flow)%F_iff _]%solutions_app; auto.
    exists w. rewrite (binding_rows u w (proj1 stairs) flow) in H. tauto.
  - intros (w & stairs & flow & ?). rewrite (binding_rows u w (proj1 stairs) flow), F_iff; eauto.
Qed.

Definition assemble xs w : point :=
  fun k => match k with x_ (At i j) => xs i j | y_ a => flow_of p w a | _ => 0%R end.

Lemma assemble_in_P xs w : staircase p q w -> coupled xs w -> P p q (assemble xs w).
Proof. intros. apply P_iff. now exists w. Qed.

(** The x-part of u is that of a point of P. *)
Definition liftable u : Prop := exists w, staircase p q w /\ coupled (x_table u) w.

Lemma liftable_agree u v : agree (x_space p q) v u -> liftable u -> liftable v.
Proof. intros ?%agree_cells (w & ? & ?). exists w. eauto using coupled_ext. Qed.

Lemma P_liftable u : P p q u -> liftable u.
Proof. intros (w & ? & _ & ?)%P_iff. now exists w. Qed.

Lemma liftable_iff u : liftable u <-> exists v, P p q v /\ agree (x_space p q) v u.
Proof.
  split.
  - intros (w & ? & ?). exists (assemble (x_table u) w).
    split; [now apply assemble_in_P | now apply agree_cells].
  - intros (v & ?%P_liftable & ?%agree_sym). eauto using liftable_agree.
Qed.

(** Every row sum is 1. *)
Definition filled u : Prop := forall i, 1 <= i <= p -> bar_sum (x_table u) i 1 = 1%R.

Lemma filled_agree u v : agree (x_space p q) v u -> filled u -> filled v.
Proof. intros E%agree_cells H i ?. rewrite (bar_sum_ext _ _ _ _ E) by lia. auto. Qed.

Lemma row_sum_equations_iff u : solutions (row_sum_equations p q) u <-> filled u.
Proof.
  unfold row_sum_equations, filled, row_. rewrite solutions_for.
  setoid_rewrite in_range. setoid_rewrite solutions_eq. now setoid_rewrite value_bar.
Qed.

Lemma P_part_iff u : P_part p q u <-> P p q u /\ filled u.
Proof. unfold P_part, P_part_rows. now rewrite solutions_app, row_sum_equations_iff. Qed.

(** The filled points of a hull of liftable points are the hull of the filled ones. *)
Lemma conv_filled space (set : point -> Prop) u :
  incl (x_space p q) space -> (forall v, set v -> liftable v) ->
  conv space set u /\ filled u <-> conv space (fun v => set v /\ filled v) u.
Proof.
  intros within inside. split.
  - intros [H%conv_face full]. revert H. apply conv_mono. intros v [? face]. split; auto.
    intros i ?. apply (face (fun u => bar_sum (x_table u) i 1)); auto; [apply bar_sum_affine; auto; lia|].
    intros r (w & ? & ?)%inside. apply coupled_row with w; auto; lia.
  - intros H. split; [revert H; apply conv_mono; tauto|]. intros i ?. revert H.
    apply (conv_level space _ (fun u => bar_sum (x_table u) i 1)); [apply bar_sum_affine; auto; lia|].
    intros v [_ full]. auto.
Qed.
End Size.
