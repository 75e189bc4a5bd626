"""Correct records, which the examples in the rules' documentation change."""

FONS = r"""=LDR  00000npcaa2200000\i\4500
=001  fons1
=008  240315i19021964spc\\\\\\\\\\\\\\\\\cat\d
=040  \\$aES-BaBC$bcat$erda$edacs$cES-BaBC
=100  1\$aRovirosa, Elvira,$d1884-1964,$ecreador
=245  10$aFons Elvira Rovirosa,$f1902-1964
=264  \0$c1902-1964
=300  \\$a12 capses
=336  \\$atext$btxt$2rdacontent
=336  \\$aimatge fixa$bsti$2rdacontent
=337  \\$asense mediació$bn$2rdamedia
=338  \\$afull$bnb$2rdacarrier
=520  8\$aCartes, dietaris i fotografies de la pedagoga
=600  17$aRovirosa, Elvira,$d1884-1964$2lemac
"""

SUBUNIT = r"""=LDR  00000ntd\a2200000\i\4500
=001  part1
=008  240315s1921\\\\spc\\\\\\\\\\\000\0\cat\d
=040  \\$aES-BaBC$bcat$erda$cES-BaBC
=245  00$aDietari del viatge a Ginebra
=264  \0$c1921
=300  \\$a84 fulls ;$c21 cm
=336  \\$atext$btxt$2rdacontent
=337  \\$asense mediació$bn$2rdamedia
=338  \\$avolum$bnc$2rdacarrier
=580  \\$aForma part de: Fons Elvira Rovirosa
=773  1\$tFons Elvira Rovirosa$wfons1
"""
