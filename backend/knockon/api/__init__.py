"""The HTTP service."""

from knockon.cores import keep_blas_to_one_thread

keep_blas_to_one_thread()  # here, since any module of the server may import numpy
