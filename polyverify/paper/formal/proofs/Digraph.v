(** Which cells and arcs there are, and sums over the arcs that enter or leave a set of nodes. *)

From Orbitopes Require Import Sums.

Lemma node_beq_spec u v : reflect (u = v) (node_beq u v).
Proof. apply iff_reflect. split; [apply internal_node_dec_lb | apply internal_node_dec_bl]. Qed.

Lemma arc_beq_spec a b : reflect (a = b) (arc_beq a b).
Proof. apply iff_reflect. split; [apply internal_arc_dec_lb | apply internal_arc_dec_bl]. Qed.

Lemma var_beq_spec k l : reflect (k = l) (var_beq k l).
Proof. apply iff_reflect. split; [apply internal_var_dec_lb | apply internal_var_dec_bl]. Qed.

Lemma member_spec {A} (beq : A -> A -> bool) :
  (forall a b, reflect (a = b) (beq a b)) -> forall l a, reflect (In a l) (existsb (beq a) l).
Proof.
  intros spec l a. apply iff_reflect. rewrite existsb_exists. split.
  - exists a. now destruct (spec a a).
  - intros (b & ? & ?). now destruct (spec a b) as [-> |].
Qed.

Lemma among_spec W v : reflect (In v W) (among W v).
Proof. apply member_spec, node_beq_spec. Qed.

Lemma At_eq i j k l : At i j = At k l <-> i = k /\ j = l.
Proof. split; [now injection 1 | now intros [-> ->]]. Qed.

Lemma NoDup_col i j : NoDup (col i j).
Proof. apply NoDup_injective, NoDup_range. congruence. Qed.

(** Each arc descends one level. *)
Definition level (p : nat) (v : node) : nat := match v with s => 0 | At i _ => S i | t => S (S p) end.

Lemma level_head p a : level p (head a) = S (level p (tail p a)).
Proof. destruct a; simpl; lia. Qed.

Lemma no_loop p a : head a <> tail p a.
Proof. intros E. pose proof (level_head p a) as H. rewrite E in H. lia. Qed.

Section Size.
Variables p q : nat.

Lemma in_cells v : In v (cells p q) <-> exists i j, v = At i j /\ 1 <= j <= i /\ j <= q /\ i <= p.
Proof.
  unfold cells, row_, bar. rewrite in_table. setoid_rewrite in_range.
  split; intros (i & j & H); exists i, j; intuition indices.
Qed.

Lemma cell_iff i j : cell p q i j <-> 1 <= j <= i /\ j <= q /\ i <= p.
Proof. unfold cell. rewrite in_cells. split; [now intros (? & ? & [= -> ->] & ?) | eauto]. Qed.

Lemma cell_spec i j : reflect (1 <= j <= i /\ j <= q /\ i <= p) (among (cells p q) (At i j)).
Proof. destruct (among_spec (cells p q) (At i j)); constructor; now rewrite <- cell_iff. Qed.

Lemma NoDup_cells : NoDup (cells p q).
Proof. apply NoDup_table; auto using NoDup_range. apply At_eq. Qed.

Lemma in_inner_nodes v : In v (inner_nodes p q) <-> exists i j, v = At i j /\ j <= i /\ j <= q /\ i <= p.
Proof.
  unfold inner_nodes. rewrite in_table. setoid_rewrite in_range.
  split; intros (i & j & H); exists i, j; intuition indices.
Qed.

Lemma in_arcs_in W a : In a (arcs_in p q W) <-> In a (arcs p q) /\ In (head a) W /\ ~ In (tail p a) W.
Proof.
  unfold arcs_in. rewrite filter_In.
  destruct (among_spec W (head a)), (among_spec W (tail p a)); simpl; intuition easy.
Qed.

Lemma in_arcs_out W a : In a (arcs_out p q W) <-> In a (arcs p q) /\ In (tail p a) W /\ ~ In (head a) W.
Proof.
  unfold arcs_out. rewrite filter_In.
  destruct (among_spec W (head a)), (among_spec W (tail p a)); simpl; intuition easy.
Qed.

Lemma in_diagonal_in W a :
  In a (diagonal_in p q W) <-> is_diagonal a = true /\ In a (arcs p q) /\ In (head a) W /\ ~ In (tail p a) W.
Proof. unfold diagonal_in. rewrite filter_In, in_arcs_in. tauto. Qed.

Lemma in_vertical_out W a :
  In a (vertical_out p q W) <-> is_vertical a = true /\ In a (arcs p q) /\ In (tail p a) W /\ ~ In (head a) W.
Proof. unfold vertical_out. rewrite filter_In, in_arcs_out. tauto. Qed.

Lemma in_arcs_in_node v a : In a (arcs_in p q [v]) <-> In a (arcs p q) /\ head a = v.
Proof. rewrite in_arcs_in. simpl. pose proof (no_loop p a). intuition congruence. Qed.

Lemma in_arcs_out_node v a : In a (arcs_out p q [v]) <-> In a (arcs p q) /\ tail p a = v.
Proof. rewrite in_arcs_out. simpl. pose proof (no_loop p a). intuition congruence. Qed.

(** If no arc of the kind joins two nodes of W, then those that cross can be summed node by node. *)
Lemma sum_crossing (f : arc -> R) kind (near far : arc -> node) W :
  let crossing W := filter kind (filter (fun a => among W (near a) && negb (among W (far a))) (arcs p q)) in
  NoDup W -> (forall a, In a (arcs p q) -> kind a = true -> In (near a) W -> ~ In (far a) W) ->
  sum f (crossing W) = sum (fun v => sum f (crossing [v])) W.
Proof.
  intros crossing distinct apart. unfold crossing.
  erewrite (sum_ext _ _ W) by (intros; rewrite !sum_filter; reflexivity).
  rewrite sum_swap, !sum_filter. apply sum_ext. intros a a_in. specialize (apart a a_in).
  destruct (kind a); [|rewrite sum_zero; intros; now destruct (_ && _)].
  destruct (among_spec W (near a)).
  - rewrite (sum_single _ W (near a)); auto.
    + destruct (among_spec W (far a)); [tauto|]. simpl.
      destruct (node_beq_spec (near a) (near a)), (node_beq_spec (far a) (near a)); simpl; congruence.
    + intros v _ ?. simpl. destruct (node_beq_spec (near a) v); simpl; congruence.
  - rewrite sum_zero; auto. intros v ?. simpl. destruct (node_beq_spec (near a) v); simpl; congruence.
Qed.

Lemma NoDup_arcs : NoDup (arcs p q).
Proof.
  unfold arcs. apply NoDup_join; [| apply NoDup_join; [| apply NoDup_join |] |].
  - apply NoDup_table; auto using NoDup_range. now injection 1.
  - apply NoDup_table; auto using NoDup_range. now injection 1.
  - repeat constructor. easy.
  - apply NoDup_injective, NoDup_range. congruence.
  - now intros a [<- | []] (? & ? & _)%in_map_iff.
  - now intros a (i & j & _ & _ & ->)%in_table [| (? & ? & _)%in_map_iff].
  - now intros a (i & j & _ & _ & ->)%in_table [(? & ? & ?)%in_table | [| (? & ? & _)%in_map_iff]]%in_app_iff.
Qed.

Hypothesis sizes : 1 <= q <= p.

Definition is_arc (a : arc) : Prop :=
  match a with
  | Source => True
  | Down i j => i < p /\ j <= i /\ j <= q
  | Diag i j => i < p /\ j <= i /\ j < q
  | Sink j => j <= q
  end.

Lemma in_arcs a : In a (arcs p q) <-> is_arc a.
Proof.
  unfold arcs. rewrite !in_app_iff, !in_table, in_map_iff. setoid_rewrite in_range. split.
  - intros [(i & j & ? & ? & ->) | [(i & j & ? & ? & ->) | [[<- | []] | (j & <- & ?)]]]; simpl; indices.
  - destruct a as [|i j|i j|j]; simpl; intros.
    + auto.
    + left. exists i, j. intuition indices.
    + right. left. exists i, j. intuition indices.
    + do 3 right. exists j. intuition lia.
Qed.

(** A sum over the arcs at one node has at most two terms, each there under a condition. *)
Lemma sum_two (f : arc -> R) l c a c' a' :
  NoDup l -> a <> a' -> (forall b, In b l <-> c = true /\ a = b \/ c' = true /\ a' = b) ->
  sum f l = ((if c then f a else 0) + (if c' then f a' else 0))%R.
Proof.
  intros distinct ? members.
  rewrite (sum_members f l ((if c then [a] else []) ++ (if c' then [a'] else []))); auto.
  - destruct c, c'; simpl; lra.
  - destruct c, c'; repeat constructor; simpl; intuition.
  - intros b. rewrite members. destruct c, c'; simpl; intuition easy.
Qed.

Ltac arcs_at_node c a c' a' :=
  rewrite (sum_two _ _ c a c' a'); [simpl; lra | repeat apply NoDup_filter; apply NoDup_arcs | easy |];
  let b := fresh in intros b; unfold diagonal_in, vertical_out;
  first [rewrite in_arcs_in_node | rewrite in_arcs_out_node
        | rewrite filter_In, in_arcs_in_node | rewrite filter_In, in_arcs_out_node];
  rewrite in_arcs, ?Nat.ltb_lt, ?Nat.leb_le; split;
  [ destruct b; simpl; rewrite ?At_eq; intros; try solve [exfalso; intuition (discriminate || lia)];
    solve [left; split; [auto; lia | f_equal; auto; lia] | right; split; [auto; lia | f_equal; auto; lia]]
  | intros [[? <-] | [? <-]]; simpl; rewrite ?At_eq; intuition (discriminate || lia) ].

Variable f : arc -> R.

Lemma sum_out_source : sum f (arcs_out p q [s]) = f Source.
Proof. arcs_at_node true Source false (Sink 0). Qed.

Lemma sum_in_origin : sum f (arcs_in p q [At 0 0]) = f Source.
Proof. arcs_at_node true Source false (Sink 0). Qed.

Lemma sum_in_node i j : i < p -> j <= S i -> j <= q ->
  sum f (arcs_in p q [At (S i) j]) =
  Rplus (if j <=? i then f (Down i j) else 0%R) (if 1 <=? j then f (Diag i (j - 1)) else 0%R).
Proof. intros. arcs_at_node (j <=? i) (Down i j) (1 <=? j) (Diag i (j - 1)). Qed.

Lemma sum_out_node i j : i < p -> j <= i -> j <= q ->
  sum f (arcs_out p q [At i j]) = Rplus (f (Down i j)) (if j <? q then f (Diag i j) else 0%R).
Proof. intros. arcs_at_node true (Down i j) (j <? q) (Diag i j). Qed.

Lemma sum_out_last j : j <= q -> sum f (arcs_out p q [At p j]) = f (Sink j).
Proof. intros. arcs_at_node true (Sink j) false Source. Qed.

Lemma sum_diagonal_in_node i j : i <= p -> j <= i -> j <= q ->
  sum f (diagonal_in p q [At i j]) = if 1 <=? j then f (Diag (i - 1) (j - 1)) else 0%R.
Proof. intros. arcs_at_node (1 <=? j) (Diag (i - 1) (j - 1)) false Source. Qed.

Lemma sum_vertical_out_node i j :
  i < p -> j <= i -> j <= q -> sum f (vertical_out p q [At i j]) = f (Down i j).
Proof. intros. arcs_at_node true (Down i j) false Source. Qed.
End Size.
