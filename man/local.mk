dist_man_MANS =
dist_man_MANS += man/netdim.1
dist_man_MANS += man/netdim-erlang.1
dist_man_MANS += man/netdim-eval.1
dist_man_MANS += man/netdim-network.5
dist_man_MANS += man/netdim-size.1
dist_man_MANS += man/netdim-whatif.1
