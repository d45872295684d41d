#include "output/prj.h"

#include "globe.h"
#include "output/output.h"
#include "output/paths.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Longitude and latitude on WGS 84, in ESRI's dialect of well-known text. */
static const char wgs_84[] =
    "GEOGCS[\"GCS_WGS_1984\",DATUM[\"D_WGS_1984\",SPHEROID[\"WGS_1984\",6378137.0,298.257223563]],"
    "PRIMEM[\"Greenwich\",0.0],UNIT[\"Degree\",0.0174532925199433]]\n";

typedef struct {
    char text[PATH_MAX + sizeof ".prj"];
} sibling;

static sibling with_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');
    const size_t stem = dot && !strchr(dot, '/') ? (size_t)(dot - path) : strlen(path);
    sibling self;
    (void)snprintf(self.text, sizeof self.text, "%.*s%s", (int)stem, path, extension);
    return self;
}

static bool is_named_by_user(const request *asked, const char *path)
{
    for (size_t i = 0; i < OUTPUT_FLAGS; i++) {
        const char *other = asked->flags[output_flags[i]];
        if (other && path_is_same_output(path, other)) {
            return true;
        }
    }
    return path_is_standard_output(path) || path_is_input(path, asked->file) ||
           path_is_input(path, asked->flags[FLAG_WINDOW]);
}

/* A shapefile of the same name owns the .prj that is there. */
static bool is_free(const request *asked, const char *path)
{
    if (is_named_by_user(asked, path)) {
        return false;
    }
    struct stat existing;
    if (stat(path, &existing) != 0) {
        return path_has_writable_folder(path);
    }
    const sibling shapefile = with_extension(path, ".shp");
    return S_ISREG(existing.st_mode) && access(path, W_OK) == 0 &&
           access(shapefile.text, F_OK) != 0;
}

outcome prj_write(const request *asked, const loaded *source)
{
    const char *grid = asked->flags[FLAG_RASTER];
    struct stat written;
    if (path_is_standard_output(grid) || stat(grid, &written) != 0 || !S_ISREG(written.st_mode)) {
        return DONE;
    }
    const sibling path = with_extension(grid, ".prj");
    if (!source->projection || globe_is_sky(source)) {
        if (access(path.text, F_OK) == 0) {
            complain("warning: a GIS will apply %s, which was there before, to %s; remove it if "
                     "it is not for these coordinates",
                     path.text, grid);
        }
        return DONE;
    }
    if (!is_free(asked, path.text)) {
        complain("warning: %s is in degrees of WGS 84, but %s is in other use and does not say so; "
                 "give the raster another name",
                 grid, path.text);
        return DONE;
    }
    output file;
    TRY(output_begin(path.text, &file));
    (void)fputs(wgs_84, file.stream);
    return output_finish(&file);
}
