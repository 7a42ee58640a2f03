<?xml version="1.0"?>
<xml>
<Geometry type="TensorNurbs2" id="0"><Basis type="TensorNurbsBasis2"><Basis type="TensorBSplineBasis2">
<Basis index="0"><KnotVector degree="2">0. 0. 0. 0.5 0.5 1. 1. 1.</KnotVector></Basis>
<Basis index="1"><KnotVector degree="1">0. 0. 1. 1.</KnotVector></Basis></Basis>
<weights>1. 0.7071067811865476 1. 0.7071067811865476 1. 1. 0.7071067811865476 1. 0.7071067811865476 1.</weights></Basis>
<coefs geoDim="3">2. 0. 0. 2. 2. 0. 0. 2. 0. -2. 2. 0. -2. 0. 0. 0. 0. 3. 0. 0. 3. 0. 0. 3. 0. 0. 3. 0. 0. 3.</coefs></Geometry>
<Geometry type="TensorBSpline2" id="1"><Basis type="TensorBSplineBasis2">
<Basis index="0"><KnotVector degree="3">0. 0. 0. 0. 0.25 1. 1. 1. 1.</KnotVector></Basis>
<Basis index="1"><KnotVector degree="1">0. 0. 1. 1.</KnotVector></Basis></Basis>
<coefs geoDim="3">2. 0. 0. 3. -1. 0. 3.5 -2. 0. 4. -2.5 1. 5. -4. 0. 0. 0. 3. 1. -1. 3. 2. -2. 3.5 3. -3. 3. 4. -4. 3.</coefs></Geometry>
<Geometry type="TensorNurbs3" id="2"><Basis type="TensorNurbsBasis3"><Basis type="TensorBSplineBasis3">
<Basis index="0"><KnotVector degree="1">0. 0. 0.5 1. 1.</KnotVector></Basis>
<Basis index="1"><KnotVector degree="1">0. 0. 1. 1.</KnotVector></Basis>
<Basis index="2"><KnotVector degree="1">0. 0. 1. 1.</KnotVector></Basis></Basis>
<weights>1. 2. 1. 1. 2. 1. 1. 2. 1. 1. 2. 1.</weights></Basis>
<coefs geoDim="3">7. 0. 0. 8. 0. 0. 9. 0. 0. 7. 1. 0. 8. 1.1 0. 9. 1. 0. 7. 0. 1. 8. 0. 1. 9. 0. 1. 7. 1. 1. 8. 1. 1. 9. 1. 1.</coefs></Geometry>
<MultiPatch parDim="2" id="3"><patches type="id_range">0 1</patches></MultiPatch>
</xml>
