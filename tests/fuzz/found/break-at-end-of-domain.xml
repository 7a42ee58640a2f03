<xml><Geometry type='TensorBSpline2'><Basis>
<Basis><KnotVector degree='1'>0 0 1 1 3</KnotVector></Basis>
<Basis><KnotVector degree='1'>0 0 1 1</KnotVector></Basis></Basis>
<coefs geoDim='3'>0 0 0  1 0 0  5 0 4  0 1 0  1 1 0  5 1 4</coefs></Geometry></xml>
