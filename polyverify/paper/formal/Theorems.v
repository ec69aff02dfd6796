(** One theorem for each statement at the end of Statements.v and of FacetRule.v. *)

From Coq Require Import Lia.
From Orbitopes Require Import Statements Paths Cuts Flows Integrality Majorization Projection LongestPath.
From Orbitopes Require Import ShiftedColumns Transform Size Rerouting Errata FacetRule Facets.

Theorem path_arcs_theorem : path_arcs_statement.
Proof. intros p q _. apply path_arcs_holds. Qed.

Theorem cuts_theorem : cuts_statement.
Proof. exact cuts_holds. Qed.

Theorem column_flow_theorem : column_flow_statement.
Proof. exact column_flow_holds. Qed.

Theorem integral_theorem : integral_statement.
Proof. exact integral_holds. Qed.

Theorem majorization_theorem : majorization_statement.
Proof. exact majorization_holds. Qed.

Theorem projection_theorem : projection_statement.
Proof. exact projection_holds. Qed.

Theorem optimize_theorem : optimize_statement.
Proof. exact optimize_holds. Qed.

Theorem partitioning_theorem : partitioning_statement.
Proof. exact partitioning_holds. Qed.

Theorem bijection_theorem : bijection_statement.
Proof. exact bijection_holds. Qed.

Theorem compact_theorem : compact_statement.
Proof. exact compact_holds. Qed.

Theorem size_theorem : size_statement.
Proof. exact size_holds. Qed.

Theorem sci_theorem : sci_statement.
Proof. exact sci_holds. Qed.

Theorem lift_theorem : lift_statement.
Proof. exact lift_holds. Qed.

Theorem compact_as_printed_theorem : compact_as_printed_statement.
Proof. split; intros; [apply compact_as_printed_false | apply compact_as_printed_true]; lia. Qed.

Theorem path_arcs_as_printed_theorem : path_arcs_as_printed_statement.
Proof. split; intros; [apply path_arcs_as_printed_false | apply path_arcs_as_printed_true]; lia. Qed.

Theorem cuts_as_printed_theorem : cuts_as_printed_statement.
Proof. split; intros; [apply cuts_as_printed_false | apply cuts_as_printed_true]; lia. Qed.

Theorem size_as_printed_theorem : size_as_printed_statement.
Proof. split; intros; [apply size_as_printed_false | apply size_as_printed_true]; lia. Qed.

Theorem facet_rule_theorem : facet_rule_statement.
Proof. exact facet_rule_holds. Qed.
