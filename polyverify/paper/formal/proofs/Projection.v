(** Theorems 6 and 10: the orbitopes are the projections of P and Pcomp, and of their faces. *)

From Orbitopes Require Import Sums Convexity Digraph Flows Extension Transform Choices Integrality Matrices.

Section Size.
Variables p q : nat.
Hypothesis sizes : 1 <= q <= p.
Notation x_space := (x_space p q).

Lemma hull_of_choices matrices (good : choice -> Prop) u :
  (forall M, In M matrices <-> exists c, good c /\ M = matrix_of p q c) ->
  hull p q matrices u <-> conv x_space (fun v => exists c, good c /\ v = vertex p c) u.
Proof.
  intros members.
  assert (entries :
    forall c i j, cell p q i j -> vertex p c (x_ (At i j)) = INR (entry (matrix_of p q c) i j)).
  { intros c i j ?%cell_iff. rewrite entry_of by lia. simpl. unfold choice_x, bit. now compare_all. }
  split.
  - apply conv_change. intros v (M & (c & ? & ->)%members & E). exists (vertex p c). split; eauto.
    apply agree_cells; auto. intros i j ?%cell_iff. unfold x_table. now rewrite E, entries.
  - apply conv_mono. intros v (c & ? & ->). exists (matrix_of p q c). rewrite members. eauto.
Qed.

Lemma O_pack_vertices u : O_pack p q u <-> conv x_space (is_vertex p q) u.
Proof. apply hull_of_choices. intros. now apply in_packing_matrices. Qed.

Lemma O_pack_vertex c u : admissible p q c -> agree x_space u (vertex p c) -> O_pack p q u.
Proof. intros. apply O_pack_vertices, conv_member with (vertex p c); auto. now exists c. Qed.

Theorem O_pack_iff u : O_pack p q u <-> liftable p q u.
Proof.
  rewrite O_pack_vertices, liftable_iff by auto. split.
  - intros (v & ? & ?%agree_sym)%(conv_solutions _ (P_rows p q)); eauto. now apply vertex_in_P.
  - intros (v & H%P_in_hull_of_vertices & ?%agree_sym); auto. apply conv_agree with v; auto.
    revert H. apply conv_subspace, incl_appl, incl_refl.
Qed.

Theorem O_part_iff u : O_part p q u <-> O_pack p q u /\ filled p q u.
Proof.
  rewrite O_pack_vertices, conv_filled by auto using incl_refl, P_liftable, vertex_in_P.
  unfold O_part. rewrite hull_of_choices by (intros; now apply in_partitioning_matrices).
  split; apply conv_mono.
  - intros v (c & [? ?] & ->). split; [now exists c | now apply vertex_filled].
  - intros v [(c & ? & ->) ?%vertex_filled]; eauto.
Qed.

Lemma P_projects : projects p q Var (P p q) (O_pack p q).
Proof. intros u. rewrite O_pack_iff. now apply liftable_iff. Qed.

Theorem projection_holds : projection p q.
Proof. split; [apply P_projects | now apply zero_above_diagonal]. Qed.

Lemma Pcomp_projects : projects p q (from_compact p q) (Pcomp p q) (O_pack p q).
Proof.
  intros u. rewrite (P_projects u). split; intros (v & H & E).
  - exists (image (to_compact p q) v). split; [now apply there_in_Pcomp|].
    apply agree_trans with v; auto. now apply back_there_x.
  - exists (image (from_compact p q) v). split; auto. now apply back_in_P.
Qed.

Lemma face_projects f (source face : point -> Prop) :
  (forall v, face v <-> source v /\ filled p q (image f v)) ->
  projects p q f source (O_pack p q) -> projects p q f face (O_part p q).
Proof.
  intros is_face onto u. rewrite O_part_iff, (onto u). setoid_rewrite is_face. split.
  - intros [(v & ? & ?) ?]. exists v. eauto using filled_agree.
  - intros (v & [? ?] & E). split; eauto. apply agree_sym in E. eauto using filled_agree.
Qed.

Lemma P_part_projects : projects p q Var (P_part p q) (O_part p q).
Proof. apply face_projects with (P p q); [now apply P_part_iff | apply P_projects]. Qed.

Theorem compact_holds : compact p q.
Proof.
  split; [|apply face_projects with (Pcomp p q); [now apply Pcomp_part_iff|]]; apply Pcomp_projects.
Qed.
End Size.
