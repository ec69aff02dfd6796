(** A flow is determined by the table w of its column sums, and the tables of flows are the staircases. *)

From Orbitopes Require Import Sums Convexity Digraph.

Definition table := nat -> nat -> R.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types (w : table) (u : point).

(** The values of w outside the paper's index set I: 1 in column 0, and 0 elsewhere. *)
Definition padded w : Prop := forall i, i <= p -> w i 0 = 1%R /\ forall j, i < j \/ q < j -> w i j = 0%R.

Definition interlaced w : Prop := forall i j, i < p -> (w i (S j) <= w (S i) (S j) <= w i j)%R.
Definition staircase w : Prop := padded w /\ interlaced w.

Definition flow_of w (a : arc) : R :=
  match a with
  | Source => 1
  | Diag i j => w (S i) (S j) - w i (S j)
  | Down i j => w i j - w (S i) (S j)
  | Sink j => w p j - w p (S j)
  end.

Definition carries u w : Prop := forall a, is_arc p q a -> u (y_ a) = flow_of w a.

Lemma padded_one w i : padded w -> i <= p -> w i 0 = 1%R.
Proof. intros H ?. now apply H. Qed.

Lemma padded_zero w i j : padded w -> i <= p -> i < j \/ q < j -> w i j = 0%R.
Proof. intros H ?. now apply H. Qed.

Lemma staircase_bounds w i j : staircase w -> i <= p -> (0 <= w i j <= 1)%R.
Proof.
  intros [pad step]. revert j. induction i; intros [|j] ?; try (rewrite padded_one by auto; lra).
  - rewrite padded_zero by (auto; lia). lra.
  - pose proof (step i j ltac:(lia)). pose proof (IHi j ltac:(lia)). pose proof (IHi (S j) ltac:(lia)). lra.
Qed.

Lemma staircase_falls w i j : staircase w -> i <= p -> (w i (S j) <= w i j)%R.
Proof.
  intros stairs ?. pose proof stairs as [pad step]. destruct j.
  - rewrite (padded_one w i) by auto. now apply staircase_bounds.
  - destruct i; [rewrite !padded_zero by (auto; lia); lra|].
    pose proof (step i j ltac:(lia)). pose proof (step i (S j) ltac:(lia)). lra.
Qed.

Lemma staircase_rises w i k j : staircase w -> i <= k <= p -> (w i j <= w k j)%R.
Proof.
  intros [pad step] [H ?]. destruct j; [rewrite !padded_one by (auto; lia); lra|].
  induction H; [lra|]. specialize (IHle ltac:(lia)). specialize (step m j ltac:(lia)). lra.
Qed.

Lemma staircase_ext w w' : (forall i j, i <= p -> w' i j = w i j) -> staircase w -> staircase w'.
Proof.
  intros E [pad step]. split.
  - intros i ?. split; intros; rewrite E by auto; now apply pad.
  - intros i j ?. rewrite !E by lia. auto.
Qed.

Lemma carries_ext u w w' : (forall i j, i <= p -> w' i j = w i j) -> carries u w -> carries u w'.
Proof. intros E H a arc. rewrite H by auto. destruct a; simpl in *; rewrite ?E by lia; auto. Qed.

(** It is enough that the diagonal and the vertical arcs have nonnegative flow. *)
Lemma staircase_intro w :
  padded w ->
  (forall i j, i < p -> j <= i -> j < q -> (w i (S j) <= w (S i) (S j))%R) ->
  (forall i j, i < p -> j <= i -> j < q -> (w (S i) (S j) <= w i j)%R) -> staircase w.
Proof.
  intros pad rises falls. split; auto.
  assert (rises_all : forall i j, i < p -> (w i (S j) <= w (S i) (S j))%R).
  { intros. destruct (le_lt_dec j i), (le_lt_dec q j); auto; rewrite !padded_zero by (auto; lia); lra. }
  assert (nonneg : forall i j, i <= p -> (0 <= w i j)%R).
  { intros i [|j] ?; [rewrite padded_one by auto; lra|].
    induction i; [rewrite padded_zero by (auto; lia); lra|].
    specialize (IHi ltac:(lia)). specialize (rises_all i j ltac:(lia)). lra. }
  intros i j ?. split; auto.
  destruct (le_lt_dec j i), (le_lt_dec q j); auto; rewrite (padded_zero w (S i)) by (auto; lia); apply nonneg;
    lia.
Qed.

Lemma flow_of_bounds w a : staircase w -> is_arc p q a -> (0 <= flow_of w a <= 1)%R.
Proof.
  intros stairs. pose proof stairs as [_ step]. destruct a as [|i j|i j|j]; simpl; intros; [lra|..].
  1,2: specialize (step i j ltac:(lia)); pose proof (staircase_bounds w i j stairs ltac:(lia));
       pose proof (staircase_bounds w i (S j) stairs ltac:(lia)); lra.
  pose proof (staircase_falls w p j stairs (le_n p)). pose proof (staircase_bounds w p j stairs (le_n p)).
  pose proof (staircase_bounds w p (S j) stairs (le_n p)). lra.
Qed.

Definition on u (A : list arc) : R := sum (fun a => u (y_ a)) A.

Section Carried.
Variables (u : point) (w : table).
Hypotheses (pad : padded w) (flow : carries u w).

Lemma inflow i j : i <= p -> j <= i -> j <= q -> on u (arcs_in p q [At i j]) = (w i j - w i (S j))%R.
Proof.
  intros. unfold on. destruct i.
  - replace j with 0 by lia. rewrite sum_in_origin, flow, padded_one, padded_zero by (simpl; auto; lia).
    simpl. lra.
  - rewrite sum_in_node by lia. compare_all; rewrite !flow by (simpl; lia); simpl.
    + replace (S (j - 1)) with j by lia. lra.
    + replace j with 0 by lia. rewrite !padded_one by (auto; lia). lra.
    + replace (S (j - 1)) with j by lia.
      rewrite (padded_zero w i j), (padded_zero w (S i) (S j)) by (auto; lia). lra.
Qed.

Lemma outflow i j : i <= p -> j <= i -> j <= q -> on u (arcs_out p q [At i j]) = (w i j - w i (S j))%R.
Proof.
  intros. unfold on. destruct (Nat.eq_dec i p) as [-> | ?].
  - now rewrite sum_out_last, flow by (simpl; lia).
  - rewrite sum_out_node by lia. compare_all; rewrite !flow by (simpl; lia); simpl; [lra|].
    rewrite !(padded_zero w _ (S j)) by (auto; lia). lra.
Qed.

Lemma diagonal_inflow i j : i <= p -> j <= i -> j <= q ->
  on u (diagonal_in p q [At i j]) = (w i j - w (i - 1)%nat j)%R.
Proof.
  intros. unfold on. rewrite sum_diagonal_in_node by lia. compare_all.
  - rewrite flow by (simpl; lia). simpl.
    now replace (S (i - 1)) with i by lia; replace (S (j - 1)) with j by lia.
  - replace j with 0 by lia. rewrite !padded_one by (auto; lia). lra.
Qed.

Lemma column_sum i j : cell p q i j -> value u (y (diagonal_in p q (col i j))) = w i j.
Proof.
  intros ?%cell_iff. rewrite value_y. unfold diagonal_in, arcs_in. rewrite sum_crossing.
  - unfold col. rewrite sum_map, (sum_telescope _ (fun k => (- w (k - 1)%nat j)%R)); [|lia|].
    + successors. rewrite (padded_zero w (j - 1)) by (auto; lia). lra.
    + intros k ?. etransitivity; [apply diagonal_inflow; lia | successors; lra].
  - apply NoDup_col.
  - intros [] _ [=] (? & [= _ ?] & _)%in_map_iff (? & [= _ ?] & _)%in_map_iff. lia.
Qed.

Lemma bar_flow i j : cell p q i j -> value u (y_through p q (bar q i j)) = w i j.
Proof.
  intros ?%cell_iff. unfold y_through, bar. rewrite value_y, sum_for, sum_map, (sum_telescope _ (w i)).
  - rewrite (padded_zero w i (S _)) by (auto; indices). lra.
  - indices.
  - intros. apply inflow; indices.
Qed.
End Carried.

Lemma F_rows_meaning u : F p q u <->
  (forall a, is_arc p q a -> (0 <= u (y_ a))%R) /\ u (y_ Source) = 1%R /\
  forall i j, i <= p -> j <= i -> j <= q -> on u (arcs_out p q [At i j]) = on u (arcs_in p q [At i j]).
Proof.
  unfold F, F_rows. rewrite !solutions_app, !solutions_for, solutions_eq, value_y, sum_out_source by auto.
  apply both_iff; [|apply and_iff_compat_l]; split.
  - intros H a arc%in_arcs; auto. apply H, solutions_le in arc. rewrite value_y in arc. simpl in arc. lra.
  - intros H a arc%in_arcs%H; auto. rewrite solutions_le, value_y. simpl. lra.
  - intros H i j ? ? ?. unfold on. rewrite <- !value_y. apply solutions_eq, H, in_inner_nodes. eauto 6.
  - intros H v (i & j & -> & ? & ? & ?)%in_inner_nodes. rewrite solutions_eq, !value_y. now apply H.
Qed.

Fixpoint column_sums u (i j : nat) : R :=
  match i, j with
  | _, 0 => 1
  | 0, _ => 0
  | S k, S l => if (l <=? k) && (l <? q) then column_sums u k j + u (y_ (Diag k l)) else 0
  end.

Lemma column_sums_padded u : padded (column_sums u).
Proof.
  intros i _. split; [now destruct i|]. intros [|j] ?; [lia|]. destruct i; cbn [column_sums]; now compare_all.
Qed.

Lemma F_carries u : F p q u -> carries u (column_sums u).
Proof.
  intros (_ & source & conserved)%F_rows_meaning. pose proof (column_sums_padded u) as pad.
  assert (diagonal : forall i j, j <= i -> j < q -> u (y_ (Diag i j)) = flow_of (column_sums u) (Diag i j)).
  { intros. cbn [flow_of column_sums]. compare_all. simpl. lra. }
  set (w := column_sums u) in *. clearbody w.
  assert (vertical : forall i j, i < p -> j <= i -> j <= q ->
    on u (arcs_in p q [At i j]) = (w i j - w i (S j))%R -> u (y_ (Down i j)) = flow_of w (Down i j)).
  { intros i j ? ? ?. rewrite <- conserved by lia. unfold on. rewrite sum_out_node by lia.
    compare_all; simpl; [rewrite diagonal by lia; simpl | rewrite !(padded_zero w _ (S j)) by (auto; lia)];
      lra. }
  assert (through :
    forall i j, i <= p -> j <= i -> j <= q -> on u (arcs_in p q [At i j]) = (w i j - w i (S j))%R).
  { induction i; intros; unfold on.
    - replace j with 0 by lia. rewrite sum_in_origin, padded_one, padded_zero by (auto; lia). lra.
    - rewrite sum_in_node by lia.
      compare_all; rewrite ?diagonal, ?vertical by (try apply IHi; lia); simpl.
      + replace (S (j - 1)) with j by lia. lra.
      + replace j with 0 by lia. rewrite !padded_one by (auto; lia). lra.
      + replace (S (j - 1)) with j by lia.
        rewrite (padded_zero w i j), (padded_zero w (S i) (S j)) by (auto; lia). lra. }
  intros [|i j|i j|j]; simpl; intros; auto.
  - apply vertical; try apply through; lia.
  - apply diagonal; lia.
  - rewrite <- through, <- conserved by lia. unfold on. now rewrite sum_out_last.
Qed.

Theorem F_iff u : F p q u <-> exists w, staircase w /\ carries u w.
Proof.
  split.
  - intros H. pose proof (F_carries u H) as flow. apply F_rows_meaning in H as [nonneg _].
    exists (column_sums u). split; auto.
    apply staircase_intro; [apply column_sums_padded | |]; intros i j ? ? ?.
    + specialize (nonneg (Diag i j)). rewrite flow in nonneg by (simpl; lia).
      specialize (nonneg ltac:(simpl; lia)). cbn [flow_of] in nonneg. lra.
    + specialize (nonneg (Down i j)). rewrite flow in nonneg by (simpl; lia).
      specialize (nonneg ltac:(simpl; lia)). cbn [flow_of] in nonneg. lra.
  - intros (w & stairs & flow). apply F_rows_meaning. split; [|split].
    + intros a ?. rewrite flow by auto. now apply flow_of_bounds.
    + now apply flow.
    + intros. destruct stairs. now rewrite (inflow u w), (outflow u w).
Qed.

Theorem column_flow_holds : column_flow p q.
Proof.
  intros u i j (w & [pad _] & flow)%F_iff ?. cbn [holds value].
  rewrite (column_sum u w), (bar_flow u w) by auto. lra.
Qed.
End Size.
