(** The facet rule. The vertices for O= are those for O<=, with a 1 put in column 1 of each empty row. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Extension Choices Projection.
From Orbitopes Require Import FacetRule Faces FacetSystem Separation.

Lemma inequality_eq_dec (r r' : inequality) : {r = r'} + {r <> r'}.
Proof. repeat decide equality. Qed.

Lemma first_column_or_not r : (exists i, r = NonNeg i 1) \/ forall i, r <> NonNeg i 1.
Proof. destruct r as [i [|[|j]] | |]; eauto; now right. Qed.

Definition filled_up (c : choice) : choice := fun i => max (c i) 1.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Notation listed := (listed p q).

Lemma slack_over_space first r : 1 <= first -> listed first r -> over_space (x_space p q) (slack_of q r).
Proof.
  assert (on_cells : forall W, incl W (cells p q) -> over_space (x_space p q) (x W)).
  { intros W ?.
    apply over_space_x; [apply NoDup_injective, NoDup_cells; congruence | intros; apply in_map; auto]. }
  assert (on_bar : forall i j, i <= p -> 1 <= j -> over_space (x_space p q) (x (bar q i j))).
  { intros. apply on_cells. intros v (l & <- & ?%in_range)%in_map_iff. apply cell_iff. indices. }
  destruct r as [i j | i | i j columns]; cbn [slack_of FacetSystem.listed]; intros ? row.
  - apply on_cells. intros v [<- | []]. now apply cell_iff.
  - apply over_space_minus; [apply over_space_one | apply on_bar; lia].
  - destruct row as (? & _ & within & _). apply over_space_minus; [|apply on_bar; lia].
    apply on_cells. intros v (k & <- & ?%in_range)%in_map_iff. specialize (within k). apply cell_iff. lia.
Qed.

(** What is common to both orbitopes: [good] says which choices are vertices. *)
Lemma facets_from_vertices first polytope equations (good : choice -> Prop) :
  1 <= first ->
  (forall r, In r equations -> exists e, r = Vanishes e) ->
  (forall u, polytope u <-> solutions equations u /\ forall r, listed first r ->
    (0 <= slack_at q (x_table u) r)%R) ->
  (forall c, good c -> admissible p q c /\ polytope (vertex p c)) ->
  (forall r, listed first r -> exists c, good c /\ tight_at c r) ->
  (forall r, listed first r -> exists c, good c /\ loose_at c r) ->
  (forall r r', listed first r -> listed first r' -> r <> r' ->
    exists c, good c /\ tight_at c r /\ loose_at c r') ->
  lists_the_facets (x_space p q) polytope equations (slack_of q) (facets_by_rule p q first).
Proof.
  intros ? ? described vertices tight loose separated.
  pose proof (tight_at_sound p q sizes first) as is_tight.
  pose proof (loose_at_sound p q sizes first) as is_loose.
  apply facets_listed; auto using NoDup_facets_by_rule; unfold subset;
    setoid_rewrite (in_facets_by_rule p q sizes); try setoid_rewrite (value_slack p q sizes); auto.
  - intros r. now apply slack_over_space.
  - intros r row. destruct (tight r row) as (c & [? ?]%vertices & ?). exists (vertex p c). split; auto.
    now apply is_tight.
  - intros r row. destruct (loose r row) as (c & [? ?]%vertices & ?). exists (vertex p c). split; auto.
    now apply is_loose.
  - intros r r' row row' within. destruct (inequality_eq_dec r r'); auto.
    destruct (separated r r') as (c & [? ?]%vertices & ? & ?); auto. destruct (is_loose c r'); auto.
    apply (within (vertex p c)). split; auto. now apply is_tight.
Qed.

Theorem packing_facets : lists_the_facets (x_space p q) (O_pack p q) [] (slack_of q) (facets_by_rule p q 1).
Proof.
  apply facets_from_vertices with (admissible p q); try easy.
  - intros u. split.
    + split; [easy|]. intros r. now apply listed_valid.
    + intros [_ ?]. apply listed_rows_suffice with 1; auto.
  - intros c ?. split; auto. now apply O_pack_vertex with c.
  - intros [i j | i | i j columns] row.
    + exists (turning 0 0). simpl in *. split; [apply turning_admissible|]; positions.
    + exists (turning 0 1). simpl in *. split; [apply turning_admissible|]; positions.
    + exists (turning 0 0).
      split; [apply turning_admissible; lia | now apply (first_column_tight p q sizes 1); auto].
  - intros [i j | i | i j columns] row.
    2: { exists (turning 0 0). simpl. split; [apply turning_admissible|]; positions. }
    all: destruct (turning_loose p q sizes 1 _ (le_n 1) row) as (last & ? & ? & _); [easy|];
      exists (turning 0 last);
      split; [apply turning_admissible; lia | auto].
  - now apply packing_separates.
Qed.

Lemma listed_for_packing r : listed 2 r -> listed 1 r.
Proof.
  destruct r; simpl; try lia. intros (? & ? & within & ?). do 2 (split; auto). split; auto. intros k ?%within.
  lia.
Qed.

Lemma no_row_sum r : listed 2 r -> forall i, r <> RowSum i.
Proof. intros row i ->. simpl in row. lia. Qed.

Definition partitions (c : choice) : Prop := admissible p q c /\ full p c.

Lemma turning_partitions last : 1 <= last <= q -> partitions (turning 0 last).
Proof. split; [apply turning_admissible; lia | intros i ?; positions]. Qed.

Lemma filled_up_partitions c : admissible p q c -> partitions (filled_up c).
Proof.
  intros H. unfold filled_up. split; [|intros i _; lia].
  assert (more : forall k, opened c k <= opened (fun i => max (c i) 1) k) by (induction k; simpl; lia).
  intros k ?%H. specialize (more k). lia.
Qed.

Lemma filled_up_keeps c r : listed 2 r -> (forall i, r <> NonNeg i 1) ->
  (tight_at c r -> tight_at (filled_up c) r) /\ (loose_at c r -> loose_at (filled_up c) r).
Proof.
  unfold filled_up. destruct r as [i j | i | i j columns]; simpl; intros row other; [|lia|].
  - assert (j <> 1) by (intros ->; now destruct (other i)). lia.
  - destruct row as (? & _ & within & _). pose proof (within 0). split.
    + intros [[? hits] | (? & t & ? & hits)]; [left | right]; (split; [lia|]); [|exists t; split; auto];
        intros k ?; specialize (hits k); specialize (within k); lia.
    + intros (t & ?). exists t. pose proof (within t). pose proof (within (S t)). lia.
Qed.

Lemma partitioning_separates r r' :
  listed 2 r -> listed 2 r' -> r <> r' -> exists c, partitions c /\ tight_at c r /\ loose_at c r'.
Proof.
  intros row row' different.
  destruct (first_column_or_not r) as [(i & ->) | other], (first_column_or_not r') as [(i' & ->) | other'].
  - assert (i <> i') by congruence. exists (filled_up (reaching i 2)). simpl in *.
    split; [apply filled_up_partitions, reaching_admissible | unfold filled_up]; positions.
  - destruct (turning_loose p q sizes 2 r') as (last & ? & ? & not_first); auto using no_row_sum.
    assert (last <> 1) by (intros [| (i' & ?%other')]%not_first; easy).
    exists (turning 0 last). split; [now apply turning_partitions | split; auto]. simpl in *. positions.
  - exists (turning 0 1). split; [apply turning_partitions; lia | split; [|simpl in *; positions]].
    apply (first_column_tight p q sizes 2); auto using no_row_sum.
  - destruct (packing_separates p q sizes r r') as (c & ? & ? & ?); auto using listed_for_packing.
    exists (filled_up c). split; [now apply filled_up_partitions | split; now apply filled_up_keeps].
Qed.

Theorem partitioning_facets :
  lists_the_facets (x_space p q) (O_part p q) (row_sum_equations p q) (slack_of q) (facets_by_rule p q 2).
Proof.
  apply facets_from_vertices with partitions; auto using partitioning_separates.
  - intros r (i & _ & [<- | []])%in_flat_map. eauto.
  - intros u. rewrite O_part_iff, row_sum_equations_iff by auto. split; intros [? ?]; split; auto.
    + intros r. apply listed_valid; auto.
    + apply listed_rows_suffice with 2; auto.
  - intros c [? ?]. split; auto. apply O_part_iff; auto.
    split; [now apply O_pack_vertex with c | now apply vertex_filled].
  - intros r row. destruct (first_column_or_not r) as [(i & ->) | other].
    + exists (turning 0 2). simpl in *. split; [apply turning_partitions|]; positions.
    + exists (turning 0 1). split; [apply turning_partitions; lia|].
      apply (first_column_tight p q sizes 2); auto using no_row_sum.
  - intros r row.
    destruct (turning_loose p q sizes 2 r) as (last & ? & ? & _); eauto using no_row_sum, turning_partitions.
Qed.

Theorem facet_rule_holds : facet_rule p q.
Proof. split; [apply packing_facets | apply partitioning_facets]. Qed.
End Size.
