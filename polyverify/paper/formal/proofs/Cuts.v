(** Lemma 2: each arc of the path changes both sides by the same amount. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Paths.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.

Lemma path_starts_inside k l i j G : path p q (At k l) (At i j) G -> j <= i -> l <= k.
Proof.
  revert i j G. apply (grid_path_induction p q sizes k l (fun i j _ => j <= i -> l <= k)); simpl; intuition.
Qed.

Lemma cut_identity u w k l i j G :
  padded p q w -> carries p q u w -> cell p q i j -> path p q (At k l) (At i j) G ->
  (value u (y (diagonal_in p q (S_nodes (At k l) G))) - value u (y (vertical_out p q (T_nodes p G))) =
   w i j - w (k - 1)%nat l)%R.
Proof.
  intros pad flow ?%cell_iff H'. rename H' into along.
  pose proof (path_stays_right p q sizes _ _ _ _ _ along).
  assert (start : k <= p /\ l <= k /\ l <= q) by (pose proof (path_starts_inside _ _ _ _ _ along); lia).
  rewrite !value_y. unfold diagonal_in, arcs_in, vertical_out, arcs_out.
  rewrite (sum_crossing _ _ _ is_diagonal), (sum_crossing _ _ _ is_vertical);
    eauto using NoDup_S_nodes, NoDup_T_nodes, S_apart; [|intros; now eapply T_apart; eauto].
  change (sum (fun v => on u (diagonal_in p q [v])) (S_nodes (At k l) G) -
          sum (fun v => on u (vertical_out p q [v])) (T_nodes p G) = w i j - w (k - 1)%nat l)%R.
  clear - sizes pad flow along start. revert i j G along. apply grid_path_induction; auto.
  - cbn [S_nodes T_nodes filter map sum]. rewrite (diagonal_inflow p q sizes u w) by (auto; lia). lra.
  - intros i j G arc IH. simpl in arc. rewrite S_nodes_last, T_nodes_last, !sum_app.
    cbn [is_diagonal sum head]. rewrite (diagonal_inflow p q sizes u w) by (auto; lia). successors. lra.
  - intros i j G arc IH. simpl in arc. rewrite S_nodes_last, T_nodes_last, !sum_app.
    cbn [is_diagonal sum tail]. unfold on at 3. rewrite sum_vertical_out_node, flow by (simpl; lia).
    cbn [flow_of]. lra.
Qed.

Theorem cuts_holds : cuts p q.
Proof.
  intros k l i j G u inside along%is_path_iff (w & [pad _] & flow)%F_iff; auto. cbn [holds value].
  pose proof (cut_identity u w k l i j G pad flow inside along) as identity.
  rewrite (bar_flow p q sizes u w) by auto.
  apply cell_iff in inside. apply path_stays_right in along; auto. split.
  - intros [-> ?]. rewrite (padded_zero p q sizes w (l - 1)) in identity by (auto; lia). lra.
  - intros ->. rewrite (padded_one p q sizes w (k - 1)) in identity by (auto; lia). lra.
Qed.
End Size.
