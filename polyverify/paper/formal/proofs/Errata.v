(** Remark 1, Lemma 2 and Theorem 10 as printed: a counterexample for each p >= 2, and a proof for p = 1. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Paths Cuts Extension Transform Choices Projection.

(** The matrix whose only 1 is in the given row of column 1. *)
Definition single_one (row : nat) : choice := fun i => if i =? row then 1 else 0.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.

Lemma single_one_admissible row : admissible p q (single_one row).
Proof. intros i _. unfold single_one. compare_all; lia. Qed.

Lemma single_one_in_P row : P p q (vertex p (single_one row)).
Proof. apply vertex_in_P; auto. exists (single_one row). auto using single_one_admissible. Qed.

Lemma path_arcs_as_printed_false : 2 <= p -> ~ path_arcs_as_printed p q.
Proof.
  intros ? printed. destruct (printed (At 1 1) 2 1 ([] ++ [Down 1 1])) as [_ same].
  - apply cell_iff. lia.
  - apply is_path_iff, path_down; simpl; auto; [constructor | lia].
  - specialize (same (Down 1 1)). rewrite !in_vertical_out, in_arcs in same by auto. simpl in same.
    destruct (proj1 same) as (_ & _ & [] & _). intuition (discriminate || lia).
Qed.

Lemma path_arcs_as_printed_true : p = 1 -> path_arcs_as_printed p q.
Proof.
  intros ? start i j G inside along. destruct (path_arcs_holds p q start i j G inside along) as [? corrected].
  split; auto. intros a. rewrite <- (corrected a), filter_In, !in_vertical_out, !filter_In, in_arcs by auto.
  apply cell_iff in inside. destruct (node_beq_spec (head a) (At i j)) as [E | ?]; [|simpl; tauto].
  destruct a; try (simpl; intuition discriminate). injection E as ? ?. cbn [is_arc]. intuition lia.
Qed.

Lemma cuts_as_printed_false : 2 <= p -> ~ cuts_as_printed p q.
Proof.
  intros ? printed. assert (inside : cell p q 2 1) by (apply cell_iff; lia).
  destruct (printed 0 0 2 1 (([] ++ [Diag 0 0]) ++ [Down 1 1]) (vertex p (single_one 2))) as [_ part_2]; auto.
  - apply is_path_iff, path_down; [auto | apply path_diag; [auto | constructor |] |]; simpl; lia.
  - now destruct (proj1 (solutions_app _ _ _) (single_one_in_P 2)).
  - specialize (part_2 eq_refl). cbn [holds value] in part_2.
    destruct (choice_staircase p q sizes _ (single_one_admissible 2)) as [pad _].
    rewrite (bar_flow p q sizes _ _ pad), value_y in part_2 by easy.
    cbn [T_nodes app filter is_diagonal map tail] in part_2.
    rewrite sum_vertical_out_node in part_2 by lia. unfold choice_w in part_2. cbn in part_2. lra.
Qed.

Lemma cuts_as_printed_true : p = 1 -> cuts_as_printed p q.
Proof.
  intros ? k l i j G u inside along flow.
  destruct (cuts_holds p q sizes k l i j G u inside along flow) as [? corrected].
  split; auto. intros ->. specialize (corrected eq_refl). cbn [holds value] in *.
  enough (value u (y (diagonal_in p q (S_nodes (At k 0) G))) = 0%R) by lra.
  apply cell_iff in inside. apply is_path_iff, path_stays_right in along; auto.
  rewrite value_y. apply sum_zero. intros [] ([=] & arc%in_arcs & _ & [])%in_diagonal_in; auto.
  left. simpl in *. f_equal; lia.
Qed.

Lemma printed_face_iff u : solutions (printed_face_rows p q) u <-> Pcomp p q u /\ w_table p q u 1 1 = 1%R.
Proof. unfold printed_face_rows. now rewrite solutions_app, solutions_eq. Qed.

Lemma compact_as_printed_false : 2 <= p -> ~ compact_as_printed p q.
Proof.
  intros ? printed. set (v := vertex p (single_one 1)). pose proof (single_one_admissible 1) as good.
  assert (O_part p q v) as [_ rows]%O_part_iff; auto.
  - apply printed. exists (image (to_compact p q) v). split; [|now apply back_there_x].
    apply printed_face_iff. split; [apply there_in_Pcomp, single_one_in_P; auto|].
    destruct (choice_staircase p q sizes _ good) as [pad _].
    rewrite (there_w p q sizes v _ 1 1 pad); easy || lia.
  - apply vertex_filled in rows; auto. now apply (rows 2); [lia|].
Qed.

Lemma compact_as_printed_true : p = 1 -> compact_as_printed p q.
Proof.
  intros one. apply face_projects with (Pcomp p q); auto using Pcomp_projects. intros u.
  rewrite printed_face_iff.
  assert (same : Pcomp p q u -> bar_sum q (x_table (image (from_compact p q) u)) 1 1 = w_table p q u 1 1).
  { intros [[pad _] bound]%Pcomp_iff; auto. destruct (bound 0 0) as [H5 H6]; try lia.
    rewrite (bar_sum_step p q), (bar_sum_empty p q) in * by lia.
    rewrite (padded_zero p q sizes _ 0 1 pad) in H5 by lia. lra. }
  split; intros [inside H]; split; auto.
  - intros i ?. replace i with 1 by lia. now rewrite same.
  - rewrite <- same by auto. apply H. lia.
Qed.
End Size.
