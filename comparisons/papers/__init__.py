"""The papers: what each claims, and the bundled case that tests it."""

from comparisons.papers import qi2009, shen2003, shen_biwen2003, zhu2013
from comparisons.papers.paper import Paper

PAPERS: tuple[Paper, ...] = (shen2003.PAPER, qi2009.PAPER, shen_biwen2003.PAPER, zhu2013.PAPER)
