(** Section 3.3: Pcomp says the same of the two tables as P does, so the transform is a bijection. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Extension.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Implicit Types u v : point.
Notation there := (image (to_compact p q)).
Notation back := (image (from_compact p q)).

Definition w_table u : table := fun i j => value u (w p q i j).
Definition z_table u : table := fun i j => value u (z p q i j).

Lemma w_table_padded u : padded p q (w_table u).
Proof.
  intros i ?. unfold w_table, w. split; intros; destruct cell_spec with p q i 0; try lia; auto.
  destruct (cell_spec p q i j); [lia|]. now compare_all.
Qed.

Lemma z_table_outside u i j : i < j \/ q < j -> z_table u i j = 0%R.
Proof. intros. unfold z_table, z. destruct (cell_spec p q i j); [lia | easy]. Qed.

Lemma tables_inside u i j :
  1 <= j <= i /\ j <= q /\ i <= p -> z_table u i j = u (z_ (At i j)) /\ w_table u i j = u (w_ (At i j)).
Proof. intros. unfold z_table, w_table, z, w. now destruct (cell_spec p q i j). Qed.

Lemma back_x u i j : x_table (back u) i j = (z_table u i j - z_table u i (S j))%R.
Proof. unfold x_table, image. simpl. now successors. Qed.

Lemma back_bar u i j : bar_sum q (x_table (back u)) i j = z_table u i j.
Proof.
  destruct (le_lt_dec j (width q i)); [|now rewrite (bar_sum_empty p q), z_table_outside by indices].
  unfold bar_sum. rewrite (sum_telescope _ (z_table u i)); auto using back_x.
  rewrite (z_table_outside u i (S _)) by indices. lra.
Qed.

Lemma back_carries u : carries p q (back u) (w_table u).
Proof. intros [] _; unfold image; simpl; now successors. Qed.

Lemma Pcomp_meaning u : Pcomp p q u <->
  let w := w_table u in
  (forall i j, i < p -> j <= i -> j < q -> (w i (S j) <= w (S i) (S j))%R) /\
  (forall i j, i < p -> 1 <= j <= i -> j <= q -> (w (S i) (S j) <= w i j)%R) /\
  (w p 1%nat <= 1)%R /\
  coupled p q (x_table (back u)) w /\
  forall i, 1 <= i <= p -> (0 <= w i (width q i))%R.
Proof.
  unfold Pcomp, Pcomp_rows. rewrite !solutions_app, !solutions_cells by auto. cbv zeta.
  rewrite <- (and_assoc (forall i j, _ -> _ -> _ -> solutions _ u)).
  repeat apply both_iff.
  - repeat setoid_rewrite solutions_for. setoid_rewrite in_range. setoid_rewrite solutions_le. unfold w_table.
    split; [intros H i j ? ? ? | intros H i ? j ?].
    + specialize (H i ltac:(lia) j ltac:(indices)). simpl in H. successors. lra.
    + specialize (H i j ltac:(lia) ltac:(indices) ltac:(indices)). simpl. successors. lra.
  - repeat setoid_rewrite solutions_for. setoid_rewrite in_range. setoid_rewrite solutions_le. unfold w_table.
    split; [intros H i j ? ? ? | intros H i ? j ?].
    + specialize (H i ltac:(lia) j ltac:(indices)). simpl in H. successors. lra.
    + specialize (H i j ltac:(lia) ltac:(indices) ltac:(indices)). simpl. successors. lra.
  - apply solutions_le.
  - unfold coupled. setoid_rewrite solutions_le. setoid_rewrite back_bar. setoid_rewrite back_x.
    unfold w_table, z_table. cbn [value]. split.
    + intros [H17 H18] i j Hi Hj Hq. specialize (H17 i j Hi Hj Hq). specialize (H18 i j Hi Hj Hq). successors.
      lra.
    + intros H. split; intros i j Hi Hj Hq; specialize (H i j Hi Hj Hq); successors; lra.
  - rewrite solutions_for. setoid_rewrite in_range. now setoid_rewrite solutions_le.
Qed.

Theorem Pcomp_iff u : Pcomp p q u <-> staircase p q (w_table u) /\ coupled p q (x_table (back u)) (w_table u).
Proof.
  rewrite Pcomp_meaning. cbv zeta. pose proof (w_table_padded u) as pad. set (w := w_table u) in *. split.
  - intros (rises & falls & top & ? & _). split; auto. apply staircase_intro; auto.
    intros i [|j] ? ? ?; [|apply falls; lia]. rewrite (padded_one p q sizes w i) by (auto; lia).
    assert (first_column : forall k, k <= p -> (w k 1%nat <= 1)%R); auto.
    apply downward_induction; auto. intros k ? ?. specialize (rises k 0 ltac:(lia) ltac:(lia) ltac:(lia)).
    lra.
  - intros [stairs ?]. split; [|split; [|split; [|split]]]; auto.
    + intros. now apply stairs.
    + intros. now apply stairs.
    + now apply (staircase_bounds p q).
    + intros. now apply (staircase_bounds p q).
Qed.

Lemma Pcomp_part_iff u : Pcomp_part p q u <-> Pcomp p q u /\ filled p q (back u).
Proof.
  unfold Pcomp_part, Pcomp_part_rows, filled. rewrite solutions_app, solutions_for.
  setoid_rewrite in_range. setoid_rewrite solutions_eq. now setoid_rewrite back_bar.
Qed.

Lemma there_z u i j : i <= p -> 1 <= j -> z_table (there u) i j = bar_sum q (x_table u) i j.
Proof.
  intros. unfold z_table, z.
  destruct (cell_spec p q i j); [now apply (value_bar p q) | now rewrite (bar_sum_empty p q) by lia].
Qed.

Lemma there_w u w i j : padded p q w -> carries p q u w -> i <= p -> w_table (there u) i j = w i j.
Proof.
  intros. unfold w_table, Statements.w. destruct (cell_spec p q i j).
  - apply column_sum; auto. now apply cell_iff.
  - compare_all;
      [subst; now rewrite (padded_one p q sizes w) | now rewrite (padded_zero p q sizes w) by (auto; lia)].
Qed.

Lemma back_there_x u : agree (x_space p q) (back (there u)) u.
Proof.
  apply agree_cells; auto. intros i j ?. rewrite back_x, !there_z, (bar_sum_step p q sizes _ i j) by lia. lra.
Qed.

Lemma there_in_Pcomp u : P p q u -> Pcomp p q (there u) /\ agree (xy_space p q) (back (there u)) u.
Proof.
  intros (w & stairs & flow & bound)%P_iff; auto.
  pose proof (fun i j => there_w u w i j (proj1 stairs) flow) as same_w. split.
  - apply Pcomp_iff. split; [now apply staircase_ext with w|].
    apply coupled_ext with (x_table u) w; auto. apply agree_cells; auto using back_there_x.
  - intros k [| (a & <- & ?%in_arcs)%in_map_iff]%in_app_iff; auto; [now apply back_there_x|].
    rewrite back_carries by auto. symmetry. now apply (carries_ext p q sizes u w).
Qed.

Lemma back_in_P u : Pcomp p q u -> P p q (back u) /\ agree (zw_space p q) (there (back u)) u.
Proof.
  intros [stairs bound]%Pcomp_iff. split; [apply P_iff; eauto using back_carries|].
  intros k [H | H]%in_app_iff; apply in_map_iff in H as (v & <- & (i & j & -> & inside)%in_cells);
    destruct (tables_inside u i j inside) as [Ez Ew], (tables_inside (there (back u)) i j inside)
      as [Ez' Ew'].
  - now rewrite <- Ez, <- Ez', there_z, back_bar by lia.
  - rewrite <- Ew, <- Ew'. apply there_w; auto using back_carries, w_table_padded. lia.
Qed.

Theorem bijection_holds : bijection p q.
Proof.
  split; split; auto using there_in_Pcomp, back_in_P; intros u; rewrite P_part_iff, Pcomp_part_iff by auto.
  - intros [[? ?]%there_in_Pcomp full]. apply (filled_agree p q sizes _ _ (back_there_x u)) in full. tauto.
  - intros [[? ?]%back_in_P ?]. tauto.
Qed.
End Size.
