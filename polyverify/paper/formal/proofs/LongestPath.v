(** Corollaries 7 and 9: the objective value of a choice ([worth]) is at most the length of its path,
    and for each path some choice attains that length. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Paths Extension Choices Projection.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Notation x_space := (x_space p q).

Section Objective.
Variable d : nat -> nat -> R.
Notation weight := (sum (arc_length d)).

Lemma longest_down i j : j <= i -> (longest d i j + arc_length d (Down i j) <= longest d (S i) j)%R.
Proof. intros. destruct j; cbn [longest]; [lra|]. compare_all. apply Rmax_r. Qed.

Lemma longest_diag i j : (longest d i j + arc_length d (Diag i j) <= longest d (S i) (S j))%R.
Proof. cbn [longest]. compare_all; [lra | apply Rmax_l]. Qed.

Lemma longest_attained i j :
  i <= p -> j <= i -> j <= q -> exists G, path p q s (At i j) G /\ weight G = longest d i j.
Proof.
  revert j. induction i; intros j ? ? ?.
  - replace j with 0 by lia. exists ([] ++ [Source]). split; [|simpl; lra].
    apply (Extend p q s Source); [constructor | now apply in_arcs].
  - assert (down : j <= i ->
      exists G, path p q s (At (S i) j) G /\ weight G = (longest d i j + arc_length d (Down i j))%R).
    { intros. destruct (IHi j) as (G & ? & <-); try lia. exists (G ++ [Down i j]).
      split; [apply path_down; simpl; auto; lia | rewrite sum_app; cbn [sum]; lra]. }
    destruct j; [apply down; lia|].
    assert (exists G, path p q s (At (S i) (S j)) G /\
      weight G = (longest d i j + arc_length d (Diag i j))%R).
    { destruct (IHi j) as (G & ? & <-); try lia. exists (G ++ [Diag i j]).
      split; [apply path_diag; simpl; auto; lia | rewrite sum_app; cbn [sum]; lra]. }
    cbn [longest]. compare_all; auto. apply Rmax_case; auto. apply down. lia.
Qed.

Lemma optimum_attained : exists G, path p q s t G /\ weight G = optimum p q d.
Proof.
  unfold optimum. destruct (maximum_attained (longest d p) q) as (j & ? & <-).
  destruct (longest_attained p j) as (G & ? & <-); try lia. exists (G ++ [Sink j]).
  split; [apply (Extend p q s (Sink j)); auto; now apply in_arcs | rewrite sum_app; simpl; lra].
Qed.

Definition worth (c : choice) (i : nat) : R := sum (fun k => gain d k (c k)) (range 1 i).

Lemma worth_step c i : worth c (S i) = (worth c i + gain d (S i) (c (S i)))%R.
Proof. unfold worth. rewrite range_last, sum_app by lia. simpl. lra. Qed.

Lemma worth_start c : worth c 0 = 0%R.
Proof. unfold worth. now rewrite range_empty by lia. Qed.

Lemma objective_vertex c : admissible p q c -> objective p q d (vertex p c) = worth c p.
Proof.
  intros H. apply sum_ext. intros i ?%in_range%(choice_inside p q sizes c i H).
  etransitivity; [apply (sum_chosen (d i))|]. unfold gain, width. now compare_all.
Qed.

Lemma objective_affine : affine x_space (objective p q d).
Proof.
  apply (affine_sum x_space (fun u i => sum (fun j => d i j * u (x_ (At i j)))%R (range 1 (width q i)))).
  intros i ?%in_range. apply (affine_sum x_space (fun u j => d i j * u (x_ (At i j)))%R).
  intros j ?%in_range. apply affine_scale, affine_var, in_x_space; indices.
Qed.

Lemma worth_bounded c i : admissible p q c -> i <= p -> (worth c i <= longest d i (opened c i))%R.
Proof.
  intros H. induction i; intros row; [rewrite worth_start; simpl; lra|]. specialize (IHi ltac:(lia)).
  rewrite worth_step. cbn [opened]. destruct (H i row), (le_lt_dec (c (S i)) (opened c i)) as [old | new].
  - rewrite Nat.max_l by auto. eapply Rle_trans; [|apply longest_down, (opened_inside p q); auto; lia].
    apply (maximum_bounds (gain d (S i))) in old. cbn [arc_length]. successors. lra.
  - rewrite Nat.max_r by lia. replace (c (S i)) with (S (opened c i)) by lia.
    eapply Rle_trans; [|apply longest_diag]. unfold gain. simpl. successors. lra.
Qed.

Lemma vertex_bounded v : is_vertex p q v -> (objective p q d v <= optimum p q d)%R.
Proof.
  intros (c & H & ->). rewrite objective_vertex by auto.
  eapply Rle_trans; [now apply worth_bounded | now apply maximum_bounds, (opened_inside p q)].
Qed.

Lemma O_pack_bounded u : O_pack p q u -> (objective p q d u <= optimum p q d)%R.
Proof.
  rewrite O_pack_vertices by auto. apply conv_bound; [apply objective_affine | apply vertex_bounded].
Qed.

Lemma follows_prefix G G' c : follows d (G ++ G') c -> follows d G c.
Proof. intros [? ?]. split; auto using in_or_app. Qed.

(** Up to row i, the choice c is admissible, uses j columns, and has the length of the path G as its value. *)
Definition tracks (c : choice) (i j : nat) (G : list arc) : Prop :=
  opened c i = j /\ worth c i = weight G /\ forall k, k < i -> c (S k) <= q /\ c (S k) <= S (opened c k).

Lemma follower_tracks c finish G : path p q s finish G -> follows d G c ->
  match finish with s => G = [] | At i j => tracks c i j G | t => exists j, tracks c p j G end.
Proof.
  induction 1 as [|a G _ IH arc]; auto. intros follow. specialize (IH (follows_prefix _ _ _ follow)).
  apply in_arcs in arc; auto. destruct follow as [diagonal down]. unfold tracks in *.
  destruct a as [|i j|i j|j]; cbn [tail head is_arc] in *; rewrite ?sum_app; cbn [sum].
  - subst G. rewrite worth_start. simpl. repeat split; (lia || lra).
  - destruct (down i j) as [? gained]; [apply in_last; auto|]. destruct IH as (? & ? & earlier). successors.
    rewrite worth_step. cbn [opened]. split; [lia | split; [lra|]].
    intros k ?. destruct (Nat.eq_dec k i) as [-> | ?]; [lia | apply earlier; lia].
  - specialize (diagonal i j ltac:(apply in_last; auto)). destruct IH as (? & ? & earlier). cbn [arc_length].
    successors.
    rewrite worth_step. cbn [opened]. split; [lia | split; [rewrite diagonal; unfold gain; simpl; lra|]].
    intros k ?. destruct (Nat.eq_dec k i) as [-> | ?]; [lia | apply earlier; lia].
  - exists j. simpl. intuition lra.
Qed.

Lemma follower_exists finish G : path p q s finish G -> exists c, follows d G c.
Proof.
  induction 1 as [|a G along (c & diagonal & down) _]; [now exists (fun _ => 0)|].
  assert (above : forall b, In b G -> level p (head b) <= level p (tail p a)).
  { intros b ?. apply (not_below p q s _ G); auto. right. now apply in_map. }
  assert (exists new, match a with
    | Diag i j => new = j + 1
    | Down i j => new <= j /\ gain d (i + 1) new = arc_length d a
    | _ => True end) as (new & fits) by (destruct a; try (now exists 0); [apply maximum_attained | eauto]).
  exists (fun k => if k =? level p (tail p a) then new else c k).
  split; (intros i j [old | ->]%in_last;
    [specialize (above _ old); cbn [head level] in above | cbn [tail level]]);
    compare_all; auto.
Qed.

Lemma follower_feasible G c : path p q s t G -> follows d G c ->
  O_pack p q (ones_at c) /\ objective p q d (ones_at c) = weight G.
Proof.
  intros along (j & _ & <- & good)%(follower_tracks _ _ _ along). split; [|now apply objective_vertex].
  apply O_pack_vertex with c; auto. now apply agree_cells.
Qed.

Lemma packing_maximum : is_maximum (O_pack p q) (objective p q d) (optimum p q d).
Proof.
  split; [|apply O_pack_bounded]. destruct optimum_attained as (G & along & <-).
  destruct (follower_exists _ _ along) as (c & ?). exists (ones_at c). now apply follower_feasible.
Qed.

(** With positive coefficients, an empty row could still take column 1. *)
Lemma optimal_choice_full c : (forall i j, cell p q i j -> (0 < d i j)%R) ->
  admissible p q c -> worth c p = optimum p q d -> full p c.
Proof.
  intros positive H optimal i row empty. set (c' := fun k => max (c k) 1).
  assert (H' : admissible p q c').
  { assert (more : forall k, opened c k <= opened c' k) by (induction k; simpl; unfold c' in *; lia).
    intros k ?%H. specialize (more k). unfold c' in *. lia. }
  assert (first : forall k, 1 <= k <= p -> (0 < d k 1%nat)%R) by (intros; apply positive, cell_iff; lia).
  assert (better : forall k, In k (range 1 p) -> (gain d k (c k) <= gain d k (c' k))%R).
  { intros k ?%in_range%first. unfold c', gain. destruct (c k); simpl; rewrite ?Nat.max_0_r; lra. }
  pose proof (vertex_bounded (vertex p c') ltac:(now exists c')) as bound.
  rewrite objective_vertex in bound by auto.
  assert (same : gain d i (c i) = gain d i (c' i)).
  { apply (sum_tight _ _ _ better); [|now apply in_range]. apply sum_le in better. unfold worth in *. lra. }
  unfold c', gain in same. rewrite empty in same. simpl in same. specialize (first i row). lra.
Qed.

Lemma optimal_in_O_part u : (forall i j, cell p q i j -> (0 < d i j)%R) ->
  O_pack p q u -> objective p q d u = optimum p q d -> O_part p q u.
Proof.
  intros positive H optimal. apply O_part_iff; auto. rewrite O_pack_vertices in * by auto.
  apply conv_filled; auto using incl_refl, P_liftable, vertex_in_P.
  apply conv_face in H. revert H. apply conv_mono. intros v [vertex face]. split; auto.
  specialize (face _ _ objective_affine vertex_bounded optimal). destruct vertex as (c & ? & ->).
  apply vertex_filled, optimal_choice_full; auto. now rewrite <- objective_vertex.
Qed.
End Objective.

Lemma optimize_packing_holds : optimize_packing p q.
Proof.
  intros d. split; [split | split; [apply packing_maximum|]].
  - destruct (optimum_attained d) as (G & ?%is_path_iff & ?). eauto.
  - intros G along%is_path_iff.
    destruct (follower_exists d _ _ along) as (c & [? <-]%follower_feasible); auto.
    now apply O_pack_bounded.
  - intros G along%is_path_iff. eauto using follower_exists, follower_feasible.
Qed.

Lemma objective_shifted d shift u : filled p q u ->
  objective p q (fun i j => d i j + shift i)%R u = (objective p q d u + sum shift (range 1 p))%R.
Proof.
  intros rows. unfold objective. rewrite <- sum_plus. apply sum_ext. intros i row%in_range%rows.
  apply (f_equal (Rmult (shift i))) in row. rewrite Rmult_1_r in row. etransitivity; [|apply f_equal, row].
  unfold bar_sum, x_table.
  rewrite <- sum_scale, <- sum_plus. apply sum_ext. intros. lra.
Qed.

Lemma optimize_partitioning_holds : optimize_partitioning p q.
Proof.
  intros d shift shifted best positive.
  assert (optimal : forall u, O_pack p q u -> objective p q shifted u = optimum p q shifted ->
                              O_part p q u /\ objective p q d u = best).
  { intros u inside E. pose proof (optimal_in_O_part shifted u positive inside E) as H. split; auto.
    apply O_part_iff in H as [_ ?%(objective_shifted d shift)]; auto. unfold best, shifted in *. lra. }
  split; [split|]; auto.
  - destruct (packing_maximum shifted) as [(u & ? & ?) _]. eauto.
  - intros u [?%(O_pack_bounded shifted) ?%(objective_shifted d shift)]%O_part_iff; auto.
    unfold best, shifted in *. lra.
Qed.

Theorem optimize_holds : optimize p q.
Proof. split; [apply optimize_packing_holds | apply optimize_partitioning_holds]. Qed.
End Size.
