// knotwise_bench_occt: the benchmark's jobs on files, done by Open CASCADE with its defaults.
//
//   import FILE | audit FILE | mesh FILE TOLERANCE OUT | step FILE OUT | iges FILE OUT
#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepBuilderAPI_Sewing.hxx>
#include <BRepLProp_SLProps.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Controller.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESControl_Writer.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <StlAPI_Writer.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include <cstdlib>
#include <fstream>
#include <iostream>
#include <set>
#include <string>

namespace {

const int FAILED = 3, SAMPLES = 11;
const double SEWING_MM = 0.01, MESH_RADIANS = 20 * M_PI / 180;

bool is_step(const char *path) {
    std::string head(4096, ' ');
    std::ifstream(path).read(&head[0], static_cast<std::streamsize>(head.size()));
    return head.find("ISO-10303-21") != std::string::npos;
}

// The reader is never freed: that is no part of the job.
template <typename Reader> TopoDS_Shape read_with(const char *path) {
    auto *reader = new Reader;
    if (reader->ReadFile(path) != IFSelect_RetDone || reader->TransferRoots() == 0)
        throw Standard_Failure("the file gives no shape");
    return reader->OneShape();
}

// As the command does before it audits or meshes loose faces.
TopoDS_Shape sewn(const TopoDS_Shape &shape) {
    if (TopExp_Explorer(shape, TopAbs_SOLID).More())
        return shape;
    BRepBuilderAPI_Sewing sewing(SEWING_MM);
    sewing.Add(shape);
    sewing.Perform();
    return sewing.SewedShape();
}

// Normals and curvatures along one side of a joint, summed so that none can be left out.
double sample_side(const TopoDS_Edge &edge, const TopoDS_Face &face) {
    BRepAdaptor_Curve2d path(edge, face);
    BRepLProp_SLProps local(BRepAdaptor_Surface(face, false), 2, 1e-9);
    double sum = 0, width = path.LastParameter() - path.FirstParameter();
    for (int i = 0; i < SAMPLES; i++) {
        gp_Pnt2d uv = path.Value(path.FirstParameter() + width * (i + 0.5) / SAMPLES);
        local.SetParameters(uv.X(), uv.Y());
        if (local.IsCurvatureDefined())
            sum += local.Normal().Z() + local.MeanCurvature();
    }
    return sum;
}

// Far less than the command's audit: no knots, and no search for the worst place.
double sample_joints(const TopoDS_Shape &shape) {
    TopTools_IndexedDataMapOfShapeListOfShape edges;
    TopExp::MapShapesAndUniqueAncestors(shape, TopAbs_EDGE, TopAbs_FACE, edges);
    std::set<const void *> sampled; // a part that is placed many times counts once
    double sum = 0;
    for (int n = 1; n <= edges.Extent(); n++) {
        const TopoDS_Edge &edge = TopoDS::Edge(edges.FindKey(n));
        if (edges(n).Extent() == 2 && !BRep_Tool::Degenerated(edge) &&
            sampled.insert(edge.TShape().get()).second)
            sum += sample_side(edge, TopoDS::Face(edges(n).First())) -
                   sample_side(edge, TopoDS::Face(edges(n).Last()));
    }
    return sum;
}

bool write_mesh(const TopoDS_Shape &shape, double tolerance, const char *path) {
    BRepMesh_IncrementalMesh mesh(shape, tolerance, false, MESH_RADIANS, true);
    StlAPI_Writer writer;
    writer.ASCIIMode() = false;
    return writer.Write(shape, path);
}

bool write_step(const TopoDS_Shape &shape, const char *path) {
    auto *writer = new STEPControl_Writer;
    return writer->Transfer(shape, STEPControl_AsIs) == IFSelect_RetDone &&
           writer->Write(path) == IFSelect_RetDone;
}

bool write_iges(const TopoDS_Shape &shape, const char *path) {
    IGESControl_Controller::Init();
    auto *writer = new IGESControl_Writer;
    return writer->AddShape(shape) && writer->Write(path);
}

bool run(const std::string &verb, int count, char **operands) {
    const bool step = is_step(operands[0]);
    const TopoDS_Shape shape = step ? read_with<STEPControl_Reader>(operands[0])
                                    : read_with<IGESControl_Reader>(operands[0]);
    if (verb == "audit")
        return static_cast<bool>(std::cout << sample_joints(step ? shape : sewn(shape)) << '\n');
    if (verb == "mesh" && count == 3)
        return write_mesh(step ? shape : sewn(shape), std::stod(operands[1]), operands[2]);
    if (verb == "step" && count == 2)
        return write_step(shape, operands[1]);
    if (verb == "iges" && count == 2)
        return write_iges(shape, operands[1]);
    return verb == "import";
}

} // namespace

int main(int argc, char **argv) {
    try {
        bool done = argc > 2 && run(argv[1], argc - 2, argv + 2);
        std::cout.flush();
        std::_Exit(done ? 0 : FAILED);
    } catch (const Standard_Failure &failure) {
        std::cerr << "knotwise_bench_occt: " << failure.GetMessageString() << '\n';
        return FAILED;
    }
}
