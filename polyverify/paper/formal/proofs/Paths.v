(** Directed paths, by induction on the last arc, and Remark 1. *)

From Orbitopes Require Import Sums Digraph.

Lemma V_nodes_last start G a : V_nodes start (G ++ [a]) = V_nodes start G ++ [head a].
Proof. unfold V_nodes. now rewrite map_app. Qed.

Lemma S_nodes_last start G a :
  S_nodes start (G ++ [a]) = S_nodes start G ++ if is_diagonal a then [] else [head a].
Proof. unfold S_nodes. rewrite filter_app, map_app. simpl. now destruct (is_diagonal a). Qed.

Lemma T_nodes_last p G a : T_nodes p (G ++ [a]) = T_nodes p G ++ if is_diagonal a then [tail p a] else [].
Proof. unfold T_nodes. rewrite filter_app, map_app. simpl. now destruct (is_diagonal a). Qed.

Lemma in_last {A} (l : list A) a b : In b (l ++ [a]) <-> In b l \/ a = b.
Proof. rewrite in_app_iff. simpl. tauto. Qed.

Lemma S_within_V start G v : In v (S_nodes start G) -> In v (V_nodes start G).
Proof. intros [| (a & <- & [? _]%filter_In)%in_map_iff]; [now left | right; now apply in_map]. Qed.

Section Size.
Variables p q : nat.
Notation tail := (tail p).
Notation level := (level p).

Inductive path (start : node) : node -> list arc -> Prop :=
| Stay : path start start []
| Extend a G : path start (tail a) G -> In a (arcs p q) -> path start (head a) (G ++ [a]).

Lemma in_paths n start finish G : In G (paths p q n start finish) <-> path start finish G /\ length G = n.
Proof.
  split.
  - revert finish G. induction n; cbn [paths]; intros finish G.
    + destruct (node_beq_spec start finish) as [-> |]; [|easy]. intros [<- | []]. split; constructor.
    + intros (a & [? <-]%in_arcs_in_node & (G' & <- & [? <-]%IHn)%in_map_iff)%in_flat_map.
      split; [now constructor | apply last_length].
  - intros [H <-]. induction H.
    + simpl. destruct (node_beq_spec start start); [now left | easy].
    + rewrite last_length. apply in_flat_map. exists a. rewrite in_arcs_in_node, in_map_iff. eauto.
Qed.

Lemma is_path_iff start finish G : is_path p q start finish G <-> path start finish G.
Proof. unfold is_path. setoid_rewrite in_paths. split; [now intros [? ?] | eauto]. Qed.

Section OnePath.
Variable start : node.

Lemma path_length finish G : path start finish G -> level finish = level start + length G.
Proof. induction 1; [|rewrite level_head, last_length]; simpl; lia. Qed.

Lemma finish_on_path finish G : path start finish G -> In finish (V_nodes start G).
Proof. destruct 1; [now left | rewrite V_nodes_last; apply in_last; auto]. Qed.

Lemma above_finish finish G v :
  path start finish G -> In v (V_nodes start G) -> v = finish \/ level v < level finish.
Proof.
  induction 1; [intros [<- | []]; auto|]. rewrite V_nodes_last, level_head.
  intros [[-> | ?]%IHpath | <-]%in_last; auto.
Qed.

Lemma not_below finish G v : path start finish G -> In v (V_nodes start G) -> level v <= level finish.
Proof. intros H [-> | ?]%(above_finish _ _ _ H); lia. Qed.

Lemma T_above_finish finish G v :
  path start finish G -> In v (T_nodes p G) -> In v (V_nodes start G) /\ level v < level finish.
Proof.
  induction 1; [easy|]. rewrite T_nodes_last, V_nodes_last, level_head, in_last.
  intros [[? ?]%IHpath | last]%in_app_iff; auto.
  destruct (is_diagonal a); [destruct last as [<- | []] | easy]. eauto using finish_on_path.
Qed.

Lemma NoDup_S_nodes finish G : path start finish G -> NoDup (S_nodes start G).
Proof.
  induction 1; [now repeat constructor|]. rewrite S_nodes_last.
  apply NoDup_join; auto; destruct (is_diagonal a); try now repeat constructor.
  intros v above%S_within_V%(not_below _ _ _ H) [<- | []]. rewrite level_head in above. lia.
Qed.

Lemma NoDup_T_nodes finish G : path start finish G -> NoDup (T_nodes p G).
Proof.
  induction 1; [constructor|]. rewrite T_nodes_last.
  apply NoDup_join; auto; destruct (is_diagonal a); try now repeat constructor.
  intros v [_ ?]%(T_above_finish _ _ _ H) [<- | []]. lia.
Qed.

Lemma same_diagonal a b :
  is_diagonal b = true -> head a = head b -> (tail b = tail a <-> is_diagonal a = true).
Proof. destruct b; try easy. destruct a; simpl; rewrite ?At_eq; intuition (discriminate || lia). Qed.

Lemma same_vertical a b :
  is_vertical b = true -> tail a = tail b -> head a <> t -> (head a = head b <-> is_diagonal a = false).
Proof. destruct b; try easy. destruct a; simpl; rewrite ?At_eq; intuition (discriminate || lia). Qed.

(** A diagonal arc comes from outside the path exactly if it enters S. *)
Lemma enters_S finish G b : path start finish G -> is_diagonal b = true ->
  (In (head b) (S_nodes start G) <-> In (head b) (V_nodes start G) /\ ~ In (tail b) (V_nodes start G)).
Proof.
  intros H diagonal. induction H as [|a G H IH].
  - simpl. pose proof (no_loop p b). intuition congruence.
  - pose proof (level_head p a) as descends_a. pose proof (level_head p b) as descends_b.
    pose proof (not_below _ _ (head b) H) as head_above.
    pose proof (above_finish _ _ (tail b) H) as tail_above.
    rewrite S_nodes_last, V_nodes_last, !in_last, in_app_iff, IH. clear IH.
    destruct (node_beq_spec (head a) (head b)) as [E | ?].
    + pose proof (same_diagonal a b diagonal E) as same. pose proof (finish_on_path _ _ H).
      pose proof (no_loop p b). rewrite E in *. destruct (is_diagonal a); cbn [In].
      * rewrite (proj2 same) by auto. intuition lia.
      * intuition (congruence || lia).
    + assert (head a = tail b -> ~ In (head b) (V_nodes start G))
        by (intros E ?%head_above; rewrite E in *; lia).
      destruct (is_diagonal a); cbn [In]; tauto.
Qed.

(** A vertical arc leaves the path before its end exactly if it leaves T. *)
Lemma leaves_T finish G b : path start finish G -> finish <> t -> is_vertical b = true ->
  (In (tail b) (T_nodes p G) <->
   In (tail b) (V_nodes start G) /\ ~ In (head b) (V_nodes start G) /\ tail b <> finish).
Proof.
  intros H inner vertical. induction H as [|a G H IH].
  - simpl. intuition congruence.
  - pose proof (level_head p a) as descends_a. pose proof (level_head p b) as descends_b.
    pose proof (not_below _ _ (head b) H) as head_above.
    pose proof (above_finish _ _ (tail b) H) as tail_above.
    rewrite T_nodes_last, V_nodes_last, !in_last, in_app_iff, IH by now destruct a. clear IH.
    destruct (node_beq_spec (tail a) (tail b)) as [E | ?].
    + pose proof (same_vertical a b vertical E inner) as same. pose proof (finish_on_path _ _ H).
      pose proof (no_loop p a). rewrite E in *. destruct (is_diagonal a); cbn [In].
      * intuition (congruence || lia).
      * intuition congruence.
    + assert (In (tail b) (V_nodes start G) -> head a <> head b /\ head a <> tail b).
      { intros [|]%tail_above; [congruence|]. split; intros E; rewrite E in *; lia. }
      destruct (is_diagonal a); cbn [In]; intuition congruence.
Qed.

Lemma S_apart finish G b : path start finish G -> is_diagonal b = true ->
  In (head b) (S_nodes start G) -> ~ In (tail b) (S_nodes start G).
Proof. intros H diagonal [_ ?]%(enters_S _ _ _ H diagonal) ?%S_within_V. tauto. Qed.

Lemma T_apart finish G b : path start finish G -> finish <> t -> is_vertical b = true ->
  In (tail b) (T_nodes p G) -> ~ In (head b) (T_nodes p G).
Proof. intros H inner vertical ?%(leaves_T _ _ _ H inner vertical) [? _]%(T_above_finish _ _ _ H). tauto. Qed.
End OnePath.

Theorem path_arcs_holds : path_arcs p q.
Proof.
  intros start i j G _ H%is_path_iff. split; intros b.
  - rewrite !in_diagonal_in. pose proof (enters_S _ _ _ b H). pose proof (S_apart _ _ _ b H). tauto.
  - rewrite filter_In, !in_vertical_out.
    pose proof (leaves_T _ _ _ b H ltac:(easy)). pose proof (T_apart _ _ _ b H ltac:(easy)).
    destruct (node_beq_spec (tail b) (At i j)); cbn [negb]; intuition easy.
Qed.

Hypothesis sizes : 1 <= q <= p.

(** Induction along a path between nodes of the grid. *)
Lemma grid_path_induction k l (P : nat -> nat -> list arc -> Prop) :
  P k l [] ->
  (forall i j G, is_arc p q (Down i j) -> P i j G -> P (S i) j (G ++ [Down i j])) ->
  (forall i j G, is_arc p q (Diag i j) -> P i j G -> P (S i) (S j) (G ++ [Diag i j])) ->
  forall i j G, path (At k l) (At i j) G -> P i j G.
Proof.
  intros stay down diagonal i j G H. remember (At i j) as finish eqn:E. revert i j E.
  induction H as [|a G H IH arc]; intros i j E; [now injection E as <- <- | apply in_arcs in arc; auto].
  destruct a; try easy; injection E as <- <-; successors; auto.
  apply path_length in H. simpl in H. lia.
Qed.

Lemma path_down start i j G :
  path start (At i j) G -> is_arc p q (Down i j) -> path start (At (S i) j) (G ++ [Down i j]).
Proof. intros H ?%in_arcs; auto. rewrite <- Nat.add_1_r. now apply (Extend _ (Down i j)). Qed.

Lemma path_diag start i j G :
  path start (At i j) G -> is_arc p q (Diag i j) -> path start (At (S i) (S j)) (G ++ [Diag i j]).
Proof.
  intros H ?%in_arcs; auto. rewrite <- (Nat.add_1_r i), <- (Nat.add_1_r j). now apply (Extend _ (Diag i j)).
Qed.

Lemma path_stays_right k l i j G : path (At k l) (At i j) G -> k <= i /\ l <= j /\ j + k <= i + l.
Proof. revert i j G. apply grid_path_induction; intros; lia. Qed.
End Size.
