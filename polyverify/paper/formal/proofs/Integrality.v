(** Theorem 4. A point of P is rounded to a vertex that keeps its tight rows tight: the path is the
    rightmost one with flow, and a row that opens no column takes the last one where (5) has slack. *)

From Orbitopes Require Import Sums Convexity Peeling Digraph Flows Extension Choices.

(** The last of 1..n where f is positive, or 0. *)
Fixpoint last_positive (f : nat -> R) (n : nat) : nat :=
  match n with 0 => 0 | S k => if Rlt_dec 0 (f n) then n else last_positive f k end.

Lemma last_positive_spec f n : let k := last_positive f n in
  k <= n /\ (k <> 0 -> (0 < f k)%R) /\ forall j, k < j <= n -> (f j <= 0)%R.
Proof.
  induction n as [|n (? & ? & after)]; simpl; [intuition lia|].
  destruct Rlt_dec; repeat split; auto; intros; try lia.
  destruct (Nat.eq_dec j (S n)) as [-> | ?]; [lra | apply after; lia].
Qed.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.

Section Rounding.
Variables xs w : table.
Hypotheses (stairs : staircase p q w) (bound : coupled p q xs w).

Definition reach (i : nat) : nat := last_positive (w i) q.
Definition slack (i j : nat) : R := xs (S i) j - (w (S i) j - w i j).
Definition rounded : choice := fun row =>
  match row with
  | 0 => 0
  | S i => if reach i <? reach row then reach row else last_positive (slack i) (reach i)
  end.

Lemma reach_spec i j : i <= p -> j <= reach i <-> (0 < w i j)%R.
Proof.
  intros. destruct (last_positive_spec (w i) q) as (? & at_reach & after). fold (reach i) in *. split.
  - revert j. apply downward_induction.
    + destruct (reach i); auto. rewrite (padded_one p q) by (auto; apply stairs). lra.
    + intros j _ ?. pose proof (staircase_falls p q sizes w i j stairs ltac:(lia)). lra.
  - intros positive. destruct (le_lt_dec j (reach i)); auto. destruct (le_lt_dec j q).
    + specialize (after j ltac:(lia)). lra.
    + rewrite (padded_zero p q) in positive by (auto; apply stairs). lra.
Qed.

Lemma reach_inside i : i <= p -> reach i <= i /\ reach i <= q.
Proof.
  intros. assert (positive : (0 < w i (reach i))%R) by now apply reach_spec.
  destruct (le_lt_dec (reach i) i), (le_lt_dec (reach i) q); auto;
    rewrite (padded_zero p q) in positive by (auto; apply stairs); lra.
Qed.

Lemma reach_step i : i < p -> reach i <= reach (S i) <= S (reach i).
Proof.
  intros. split.
  - apply reach_spec; auto. apply Rlt_le_trans with (w i (reach i)); [apply reach_spec; lia|].
    apply (staircase_rises p q); auto.
  - destruct (reach (S i)) as [|j] eqn:E; [lia|]. apply le_n_S, reach_spec; [lia|].
    apply Rlt_le_trans with (w (S i) (S j)); [apply reach_spec; lia | now apply stairs].
Qed.

Lemma opened_rounded i : i <= p -> opened rounded i = reach i.
Proof.
  induction i; intros; [pose proof (reach_inside 0); simpl; lia|].
  cbn [opened rounded]. pose proof (reach_step i). destruct (last_positive_spec (slack i) (reach i)) as [? _].
  compare_all; lia.
Qed.

Lemma rounded_admissible : admissible p q rounded.
Proof.
  intros i ?. pose proof (opened_bounds rounded (S i) (S i)) as H'. rewrite opened_rounded in * by lia.
  pose proof (reach_step i). pose proof (reach_inside (S i)). lia.
Qed.

Lemma rounded_w i j : i <= p -> choice_w rounded i j = if Rlt_dec 0 (w i j) then 1%R else 0%R.
Proof.
  intros row. unfold choice_w. rewrite opened_rounded by auto. pose proof (reach_spec i j row).
  destruct Rlt_dec, (Nat.leb_spec j (reach i)); auto; exfalso; intuition lia.
Qed.

Lemma empty_arc_stays_empty a : is_arc p q a -> flow_of p w a = 0%R -> flow_of p (choice_w rounded) a = 0%R.
Proof. destruct a; simpl; intros; auto; rewrite !rounded_w by lia; do 2 destruct Rlt_dec; lra. Qed.

Lemma tight_5_stays_tight i j : i < p -> slack i (S j) = 0%R ->
  choice_x rounded (S i) (S j) = (choice_w rounded (S i) (S j) - choice_w rounded i (S j))%R.
Proof.
  intros row tight. unfold choice_x, choice_w. rewrite !opened_rounded by lia. apply reach_step in row.
  destruct (last_positive_spec (slack i) (reach i)) as (? & positive & _).
  assert (last_positive (slack i) (reach i) <> S j)
    by (intros E; rewrite E in *; specialize (positive ltac:(lia)); lra).
  cbn [rounded]. destruct (Nat.ltb_spec (reach i) (reach (S i))); compare_all; simpl; lra.
Qed.

(** Where the path goes down, (6) has slack to the right of the chosen column. *)
Lemma slack_6 i j : i < p -> reach (S i) = reach i -> j <= reach i ->
  last_positive (slack i) (reach i) < j -> (bar_sum q xs (S i) j < w (S i) j)%R.
Proof.
  intros row down. destruct (last_positive_spec (slack i) (reach i)) as (_ & _ & after).
  pose proof (reach_inside i ltac:(lia)). unfold slack at 2 in after.
  revert j. refine (downward_induction _ _ _ _).
  - intros. rewrite (bar_sum_step p q) by lia. specialize (after (reach i) ltac:(lia)).
    pose proof (coupled_bar p q sizes xs w stairs bound (S i) (S (reach i)) ltac:(lia) ltac:(lia)).
    assert (0 < w i (reach i))%R by (apply reach_spec; lia).
    assert (~ (0 < w (S i) (S (reach i)))%R) by (rewrite <- reach_spec; lia). lra.
  - intros j ? IH ?. rewrite (bar_sum_step p q) by lia. specialize (after j ltac:(lia)).
    specialize (IH ltac:(lia)).
    destruct (proj2 stairs i j row). lra.
Qed.

Lemma tight_6_stays_tight i j : i < p -> bar_sum q xs (S i) j = w (S i) j ->
  bar_sum q (choice_x rounded) (S i) j = choice_w rounded (S i) j.
Proof.
  intros row tight. rewrite (choice_bar p q) by (auto using rounded_admissible; lia).
  unfold choice_w. rewrite opened_rounded by lia. pose proof (reach_step i row).
  destruct (last_positive_spec (slack i) (reach i)) as [? _]. cbn [rounded].
  destruct (Nat.ltb_spec (reach i) (reach (S i))); compare_all; auto.
  pose proof (slack_6 i j row ltac:(lia) ltac:(lia) ltac:(lia)). lra.
Qed.
End Rounding.

Lemma rounding u : P p q u -> exists v, is_vertex p q v /\ keeps_tight (P_rows p q) u v.
Proof.
  intros (w & stairs & flow & bound)%P_iff; auto. set (c := rounded (x_table u) w).
  assert (good : admissible p q c) by now apply rounded_admissible.
  assert (is_vertex : is_vertex p q (vertex p c)) by now exists c.
  assert (flow' : carries p q (vertex p c) (choice_w c)) by easy.
  destruct (choice_staircase p q sizes c good) as [pad' _]. pose proof stairs as [pad _].
  exists (vertex p c). split; auto.
  intros [e | e] row; [|intros _; exact (vertex_in_P p q sizes _ is_vertex _ row)].
  unfold P_rows, F_rows in row. rewrite !in_app_iff, !in_for_cells, !in_flat_map in row by auto.
  destruct row as [[(a & arc & [<- | []]) | [[[=] | []] | (? & _ & [[=] | []])]]
                  | [(i & j & ? & [<- | []]) | (i & j & ? & [<- | []])]]; cbn [form value].
  - apply in_arcs in arc; auto. rewrite !value_y. cbn [sum]. rewrite flow, flow' by auto. intros.
    unfold c. rewrite empty_arc_stays_empty; auto; lra.
  - destruct (slack_5 p q sizes u w i j flow) as [-> ->]; try lia.
    destruct (slack_5 p q sizes _ _ i j flow') as [-> ->]; try lia.
    intros. apply Rminus_diag_eq, tight_5_stays_tight; auto; lia.
  - rewrite !(value_bar p q sizes), (column_sum p q sizes u w), (column_sum p q sizes _ _ pad' flow')
      by (auto; apply cell_iff; lia).
    intros. apply Rminus_diag_eq, eq_sym, tight_6_stays_tight; auto; [lia | lra].
Qed.

Lemma P_bounded u k : P p q u -> In k (xy_space p q) -> (0 <= u k <= 1)%R.
Proof.
  intros (w & stairs & flow & bound)%P_iff; auto. intros [H | H]%in_app_iff; apply in_map_iff in H.
  - destruct H as (v & <- & (i & j & -> & ?)%in_cells).
    split; [apply (coupled_nonneg p q sizes (x_table u) w)
      | apply (coupled_at_most_one p q sizes (x_table u) w)]; auto.
  - destruct H as (a & <- & ?%in_arcs); auto. rewrite flow by auto. now apply (flow_of_bounds p q).
Qed.

Theorem P_in_hull_of_vertices u : P p q u -> conv (xy_space p q) (is_vertex p q) u.
Proof. apply peeling; [apply P_bounded | apply rounding]. Qed.

Theorem integral_holds : integral p q.
Proof.
  assert (integer : forall v, is_vertex p q v -> forall k, In k (xy_space p q) -> exists n, v k = IZR n).
  { intros v (c & _ & ->) k _. now apply (vertex_integer p q). }
  split; intros u.
  - intros H%P_in_hull_of_vertices. revert H. apply conv_mono. auto using vertex_in_P.
  - intros [H%P_in_hull_of_vertices rows]%P_part_iff; auto.
    apply conv_mono with (fun v => is_vertex p q v /\ filled p q v).
    + intros v [? ?]. rewrite P_part_iff by auto. auto using vertex_in_P.
    + apply conv_filled; auto using P_liftable, vertex_in_P. apply incl_appl, incl_refl.
Qed.
End Size.
