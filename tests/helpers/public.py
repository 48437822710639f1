"""The promised names. Add to them here and in docs/api.md; never take from them."""

PUBLIC = {
    "fairnb": """Allocation Division Envy Instance Round Run Solution algorithm1 algorithm2
        all_allocations approximate_nash_welfare best_efx complete_ef1 divide is_ef is_ef1 is_efx
        is_pareto_optimal little_charity max_nash_welfare pareto_improvement read_instance
        round_robin table verdicts violations""",
    "fairnb.edition3": "adopt check",
    "fairnb.examples": """as_dicts as_told band counterexample inheritance lower_bound
        random_allocation random_instance stretched_bound stubborn_clock""",
    "fairnb.exercises": "adopt check unaided",
    "fairnb.figures": """climb dial envy floors greedy landscape losses majorization matchings
        moment objections path price side_by_side smoothing spread transfer""",
    "fairnb.files": "ReadError ReadWarning allocation_csv instance_csv read_instance",
    "fairnb.theory": """bundle_epsilon charity_steps completion_steps greedy_moves improvement
        karamata lemma_input majorizes market_epsilon partial_sums sqrt_lemma""",
    "fairnb.widgets": """allocator by_hand chooser divider giving_back player predict price
        robin_hood saboteur smoothing source with_still""",
}
