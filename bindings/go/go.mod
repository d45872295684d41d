module pointproc

go 1.19
