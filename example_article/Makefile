# `make` builds article.pdf. Every table, figure and result in it is exported from one of the .pmg files.
PMGRAPH ?= pmgraph
EXPORTS = curve.tex clusters.tikz ladders.tex plot.tikz genus3.tex

article.pdf: article.tex $(EXPORTS)
	pdflatex -interaction=nonstopmode -halt-on-error article
	pdflatex -interaction=nonstopmode -halt-on-error article

curve.tex: curve.pmg
	$(PMGRAPH) $< --quiet --only phi,lambda,epsilon --label tab:curve --export $@
clusters.tikz: curve.pmg
	$(PMGRAPH) $< --quiet --show clusters --export $@
ladders.tex: ladders.pmg
	$(PMGRAPH) $< --quiet --show invariants --only tau --export $@
plot.tikz: wheels.pmg
	$(PMGRAPH) $< --quiet --show plot --per-length --only tau --export $@
genus3.tex: genus3.pmg
	$(PMGRAPH) $< --quiet --show proof --export $@ --export genus3.cert
