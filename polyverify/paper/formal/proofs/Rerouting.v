(** Theorem 12. The procedure fills in w = m column by column, each from the top. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Extension ShiftedColumns.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.

Lemma ends_in_unique u r r' : ends_in p q u r -> ends_in p q u r' -> r = r'.
Proof.
  induction 1 as [u r none -> | u r i j wrong least _ IH]; intros [none' -> | k l wrong' least' rest]; auto.
  - now apply none in wrong'.
  - now apply none' in wrong.
  - apply least in wrong'. apply least' in wrong. apply IH.
    now replace i with k by lia; replace j with l by lia.
Qed.

Lemma unit_flow_cons a G b :
  unit_flow (a :: G) (y_ b) = if arc_beq b a then 1%R else unit_flow G (y_ b).
Proof. simpl. now destruct (arc_beq b a). Qed.

Lemma descent_flow i j a : is_arc p q a ->
  unit_flow (descent p i j) (y_ a) =
  match a with
  | Down k l => if (i <=? k) && (l =? j) then 1%R else 0%R
  | Sink l => if l =? j then 1%R else 0%R
  | _ => 0%R
  end.
Proof.
  intros arc. unfold unit_flow, descent.
  destruct (member_spec arc_beq arc_beq_spec (map (fun k => Down k j) (range i (p - 1)) ++ [Sink j]) a)
    as [H | H];
    rewrite in_app_iff, in_map_iff in H.
  - destruct H as [(k & <- & ?%in_range) | [<- | []]]; now compare_all.
  - destruct a as [|k l|k l|l]; simpl in arc; compare_all; auto; subst; destruct H;
      [left; exists k | now right; left].
    split; auto. apply in_range. lia.
Qed.

(** A step adds theta to w in the cell's column, from the cell down. *)
Lemma reroute_carries r w i j : i < p -> carries p q r w ->
  let theta := Rmin (r (y_ (Down i j))) (x_table r (S i) (S j) - r (y_ (Diag i j))) in
  carries p q (reroute p r (S i) (S j))
    (fun k l => if (S i <=? k) && (l =? S j) then w k l + theta else w k l)%R.
Proof.
  intros ? flow theta a arc. unfold reroute. successors. fold (x_table r (S i) (S j)). fold theta.
  clearbody theta.
  rewrite unit_flow_cons, !descent_flow, flow by auto.
  destruct (arc_beq_spec a (Diag i j)) as [-> | other]; [|destruct a as [|k l|k l|l]]; cbn [flow_of];
    try (assert (k <> i \/ l <> j) by (destruct (Nat.eq_dec k i), (Nat.eq_dec l j); auto; congruence));
    compare_all; cbn [andb]; lra.
Qed.

Section Run.
Variable u : point.
Hypothesis nonneg : nonnegative p q u.

(** w when the columns before j are done, and column j down to row i. *)
Definition stage (i j : nat) : table :=
  fun k l => if l <? j then m u k l else if l =? j then m u (min k i) l else 0%R.

Definition state (w : table) (r : point) : Prop := (forall v, r (x_ v) = u (x_ v)) /\ carries p q r w.

(** The procedure passes through a point with the table w. *)
Definition passes (w : table) : Prop :=
  exists r, state w r /\ forall result, ends_in p q r result -> ends_in p q (initial p u) result.

Lemma passes_ext w w' : (forall i j, i <= p -> w' i j = w i j) -> passes w -> passes w'.
Proof. intros E (r & [? ?] & ?). exists r. unfold state. eauto using carries_ext. Qed.

Lemma passes_start : passes (stage p 0).
Proof.
  exists (initial p u). repeat split; auto. intros a arc. unfold initial.
  rewrite unit_flow_cons, descent_flow by auto.
  destruct a as [|k l|k l|l]; cbn [arc_beq flow_of]; unfold stage; compare_all; subst; rewrite ?m_column_zero;
    simpl; lra.
Qed.

Lemma done_not_violated r i j k l :
  state (stage i j) r -> violated p q r k l -> j < l \/ j = l /\ i < k.
Proof.
  intros [same flow] (inside%cell_iff & down & unsaturated).
  destruct (le_lt_dec l j); [|lia]. destruct (Nat.eq_dec j l), (le_lt_dec k i); try lia; exfalso;
    (destruct k, l; try lia); successors; rewrite flow in down, unsaturated by (simpl; lia);
    revert down unsaturated; rewrite same; cbn [flow_of]; unfold stage; compare_all;
    rewrite ?Nat.min_l, m_step by lia; unfold x_table; apply Rmin_case; lra.
Qed.

Lemma passes_next_row i j : i < p -> j < q -> passes (stage i (S j)) -> passes (stage (S i) (S j)).
Proof.
  intros row column before.
  assert (unchanged : m u (S i) (S j) = m u i (S j) -> passes (stage (S i) (S j))).
  { intros E. revert before. apply passes_ext. intros k l _. unfold stage. compare_all; auto. subst.
    destruct (le_lt_dec k i); [now rewrite !Nat.min_l by lia | now rewrite !Nat.min_r by lia]. }
  destruct (le_lt_dec j i); [|apply unchanged; now rewrite !m_above_diagonal by lia].
  destruct (m_interlaced p q sizes u nonneg i j row column) as [[grows | ?] _]; [clear unchanged | auto].
  destruct before as (r & now & continues). pose proof now as [same flow].
  assert (down : r (y_ (Down i j)) = (m u i j - m u i (S j))%R).
  { rewrite flow by (simpl; lia). cbn [flow_of]. unfold stage. compare_all. now rewrite Nat.min_r by lia. }
  assert (diagonal : r (y_ (Diag i j)) = 0%R).
  { rewrite flow by (simpl; lia). cbn [flow_of]. unfold stage. compare_all. rewrite !Nat.min_r by lia. lra. }
  exists (reroute p r (S i) (S j)). split; [split|].
  - intros v. unfold reroute. rewrite same. simpl. lra.
  - eapply carries_ext; [auto | | exact (reroute_carries r _ i j row flow)].
    intros k l' _. cbv beta. unfold stage, x_table. rewrite down, diagonal, same.
    compare_all; cbn [andb]; auto; subst; [|now rewrite !Nat.min_l by lia].
    rewrite !Nat.min_r, m_step by lia. unfold x_table, Rmin. do 2 destruct Rle_dec; lra.
  - intros result rest. apply continues, Mend with (S i) (S j); auto.
    + split; [apply cell_iff; lia|]. successors. rewrite down, diagonal, same.
      rewrite m_step in grows by auto.
      apply Rmin_Rgt_l in grows. unfold x_table in grows. lra.
    + intros k l' ?%(done_not_violated _ _ _ _ _ now). lia.
Qed.

Lemma passes_column j : j <= q -> passes (stage p j).
Proof.
  induction j; intros; [apply passes_start|].
  assert (rows : forall i, i <= p -> passes (stage i (S j))); auto.
  induction i; intros; [|apply passes_next_row, IHi; lia].
  apply passes_ext with (stage p j); [|apply IHj; lia]. intros k l ?. unfold stage. compare_all; auto.
  - apply m_above_diagonal. lia.
  - now rewrite Nat.min_l.
Qed.

Lemma procedure_ends : exists r, state (lightest q u) r /\ ends_in p q (initial p u) r.
Proof.
  destruct (passes_column q (le_n q)) as (r & now & continues). exists r. split.
  - destruct now as [? flow]. split; auto. revert flow. apply carries_ext; auto.
    intros k l ?. unfold lightest, stage. compare_all; now rewrite ?Nat.min_l.
  - apply continues, Stop; auto. intros k l wrong. pose proof (done_not_violated _ _ _ _ _ now wrong).
    destruct wrong as [?%cell_iff _]. lia.
Qed.
End Run.

Theorem lift_holds : lift p q.
Proof.
  intros u nonneg%nonnegativity_iff; auto. destruct (procedure_ends u nonneg) as (r & [same flow] & ends).
  split; eauto. intros result <-%(ends_in_unique _ _ _ ends).
  pose proof (lightest_staircase p q sizes u nonneg) as stairs. split; [|split; [|split]].
  - now intros k (v & <- & _)%in_map_iff.
  - apply F_iff; eauto.
  - intros i j inside. unfold image, to_compact.
    rewrite (column_sum p q sizes r _ (proj1 stairs) flow) by auto.
    apply cell_iff in inside. unfold lightest. now compare_all.
  - intros bound%Q_coupled; auto. apply P_iff; auto. exists (lightest q u). do 2 (split; auto).
    revert bound. apply coupled_ext; auto. intros i j _. apply same.
Qed.
End Size.
