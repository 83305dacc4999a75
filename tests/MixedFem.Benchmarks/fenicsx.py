"""The peer's side of the benchmark: a positive definite form, by conjugate gradients and hypre.

Usage: mpiexec -n 2 python3 fenicsx.py CASE. Crouzeix-Raviart has the matrix of hybridised RT0, and
B uses Lagrange elements of degree 3. Prints one line of JSON, with the fields of Measurement.cs.
"""
import json
import logging
import resource
import sys
import time

import dolfinx
import numpy as np
import ufl
from dolfinx import fem, mesh
from dolfinx.fem.petsc import LinearProblem
from mpi4py import MPI
from ufl import dot, dx, grad

WORLD = MPI.COMM_WORLD
HYPRE = {
    "ksp_type": "cg",
    "ksp_rtol": 1e-10,
    "pc_type": "hypre",
    "pc_hypre_boomeramg_coarsen_type": "HMIS",
    "pc_hypre_boomeramg_interp_type": "ext+i",
    "pc_hypre_boomeramg_P_max": 4,
    "pc_hypre_boomeramg_no_CF": None,
}


def total(form):
    return WORLD.allreduce(fem.assemble_scalar(fem.form(form)))


def solve(bilinear, linear, held, options):
    problem = LinearProblem(bilinear, linear, held, petsc_options=options)
    found = problem.solve()
    if problem.solver.getConvergedReason() < 0:
        sys.exit(f"PETSc failed with reason {problem.solver.getConvergedReason()}.")
    return found, problem.solver.getIterationNumber()


def sines(dimension, family, degree, n):
    """Returns the solution, the iterations, and a function that gives the error of the flux."""
    create = mesh.create_unit_square if dimension == 2 else mesh.create_unit_cube
    domain = create(WORLD, *[n] * dimension)
    x = ufl.SpatialCoordinate(domain)
    exact = np.prod([ufl.sin(ufl.pi * x[i]) for i in range(dimension)])
    space = fem.FunctionSpace(domain, (family, degree))
    domain.topology.create_connectivity(dimension - 1, dimension)
    boundary = mesh.exterior_facet_indices(domain.topology)
    held = fem.dirichletbc(0.0, fem.locate_dofs_topological(space, dimension - 1, boundary), space)
    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    load = dimension * ufl.pi**2 * exact * v * dx(degree=2 * degree + 1)
    found, iterations = solve(dot(grad(u), grad(v)) * dx, load, [held], HYPRE)
    error = grad(found - exact)
    return found, iterations, lambda: np.sqrt(total(dot(error, error) * dx(degree=2 * degree + 2)))


def reservoir(counts):
    """The same, but the function gives the energy."""
    size = np.array([20.0, 10.0, 2.0])
    domain = mesh.create_box(WORLD, [np.zeros(3), size * counts], list(counts))
    i, j, l = np.indices(counts)
    waves = sum(
        np.cos(0.6 * np.sin(1.1 * m) * i + 0.3 * np.cos(2.3 * m) * j + 2 * np.sin(3.7 * m) * l + m * m)
        for m in range(1, 21)
    )
    K = fem.Function(fem.FunctionSpace(domain, ("DG", 0)))
    K.interpolate(lambda p: np.exp(3 * waves[tuple((p / size[:, None]).astype(int))] / np.sqrt(10)))
    space = fem.FunctionSpace(domain, ("CR", 1))

    def held(value, y):
        facets = mesh.locate_entities_boundary(domain, 2, lambda p: np.isclose(p[1], y))
        return fem.dirichletbc(value, fem.locate_dofs_topological(space, 2, facets), space)

    u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
    found, iterations = solve(
        K * dot(grad(u), grad(v)) * dx,
        fem.Constant(domain, 0.0) * v * dx,
        [held(1.0, 0), held(0.0, size[1] * counts[1])],
        HYPRE | {"pc_hypre_boomeramg_strong_threshold": 0.5},
    )
    return found, iterations, lambda: total(K * dot(grad(found), grad(found)) * dx)


CASES = {
    "A": lambda tiny: sines(2, "CR", 1, 4 if tiny else 512),
    "B": lambda tiny: sines(2, "P", 3, 4 if tiny else 128),
    "C": lambda tiny: sines(3, "CR", 1, 4 if tiny else 32),
    "D": lambda tiny: reservoir((4, 4, 4) if tiny else (30, 110, 40)),
}


def blas():
    with open("/proc/self/maps") as libraries:
        found = "openblas" in libraries.read()
    return "OpenBLAS" if found else "WITHOUT OpenBLAS: install libopenblas0-pthread"


def main(case):
    logging.disable(logging.INFO)
    case(tiny=True)  # This compiles the forms.
    WORLD.barrier()
    start = time.perf_counter()
    found, iterations, figure = case(tiny=False)
    result = {
        "Seconds": WORLD.allreduce(time.perf_counter() - start, MPI.MAX),
        "PeakBytes": WORLD.allreduce(1024 * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss),
        "Phases": {},
        "Unknowns": found.function_space.dofmap.index_map.size_global,
        "Figure": figure(),
        "Remark": f"{dolfinx.__version__}, {WORLD.size} processes, {iterations} iterations, {blas()}",
    }
    if WORLD.rank == 0:
        print(json.dumps(result))


if __name__ == "__main__":
    main(CASES[sys.argv[1]])
