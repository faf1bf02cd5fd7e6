-- A script in the forms that SQL Server Management Studio and older installation scripts use.
USE [master]
GO
IF EXISTS (SELECT name FROM master.dbo.sysdatabases WHERE name = N'Zoo')
BEGIN
	ALTER DATABASE [Zoo] SET OFFLINE WITH ROLLBACK IMMEDIATE;
	DROP DATABASE [Zoo];
END
go
DECLARE @folder NVARCHAR(520)
SELECT @folder = SUBSTRING(filename, 1, 3) FROM master.dbo.sysaltfiles WHERE dbid = 1
EXECUTE (N'CREATE DATABASE Zoo ON PRIMARY (FILENAME = N''' + @folder + N'zoo.mdf'')')
go
if CAST(SERVERPROPERTY('ProductMajorVersion') AS INT)<12
BEGIN
  exec sp_dboption 'Zoo','trunc. log on chkpt.','true'
END
ELSE ALTER DATABASE [Zoo] SET RECOVERY SIMPLE WITH NO_WAIT
GO
USE [Zoo]
GO
SET ANSI_NULLS ON
set quoted_identifier on
SET DATEFORMAT dmy
GO
if exists (select * from sysobjects where id = object_id('dbo.feed') and sysstat & 0xf = 4)
	drop procedure "dbo"."feed"
GO
IF OBJECT_ID(N'dbo.keeper', N'U') IS NOT NULL DROP TABLE "dbo".keeper
GO
CREATE TABLE "keeper" (
	"id" "int" IDENTITY (1, 1) NOT NULL ,
	"name" nvarchar (40) NOT NULL UNIQUE,
	"pen_id" [tinyint] NULL ,
	"since" "datetime" NULL CONSTRAINT "DF_since" DEFAULT (getdate()),
	CONSTRAINT "PK_keeper" PRIMARY KEY  CLUSTERED ("id"),
)
 CREATE  INDEX "pen" ON "dbo"."keeper"("pen_id")
GO
IF NOT EXISTS (SELECT * FROM sys.objects WHERE object_id = OBJECT_ID(N'[dbo].[pen]') AND type in (N'U'))
BEGIN
CREATE TABLE [dbo].[pen]([id] [tinyint] IDENTITY NOT NULL, [keeper_id] [int] NOT NULL) ON [PRIMARY]
END
GO
CREATE TABLE [dbo].[odd value](
	[id] [int] NOT NULL,
	[body] [nvarchar](max) COLLATE SQL_Latin1_General_CP1_CI_AS NULL,
	[data] [image] NULL,
	[price] [decimal](10, 2) NULL,
	[big] [bigint] NULL,
	[ratio] [float] NULL,
	[day] [date] NULL,
	[at] [datetime2](7) NULL,
	[clock] [time](7) NULL,
	[flag] [bit] NULL,
	[mood] [varchar](9) NULL CHECK ([mood]='calm' OR [mood]='it''s odd'),
	[doc] [ntext] NULL,
	[twice]  AS ([id]*(2)) PERSISTED,
 CONSTRAINT [PK_odd] PRIMARY KEY CLUSTERED ([id] ASC) WITH (PAD_INDEX = OFF, IGNORE_DUP_KEY = OFF) ON [PRIMARY]
) ON [PRIMARY] TEXTIMAGE_ON [PRIMARY]
GO
CREATE TABLE Stock.extra (id int IDENTITY(100,1) PRIMARY KEY, born datetime CHECK (born < getdate()), cost money DEFAULT (0), tag uniqueidentifier, share real CHECK (share >= 0 and (share <= 1)))
GO
create view "staffed" AS
SELECT k.name, p.id AS pen FROM dbo.keeper k INNER JOIN [Zoo].[dbo].pen p ON p.keeper_id = k.id
--ORDER BY k.name
GO
create procedure feed @day DateTime AS
SET ROWCOUNT 10
INSERT pen VALUES (1)
GO
set identity_insert "keeper" on
go
ALTER TABLE "keeper" NOCHECK CONSTRAINT ALL
go
INSERT "keeper"("id","name","pen_id",since) VALUES(1,N'Zoë',1,NULL)
INSERT "keeper"("id","name","pen_id",since) VALUES(2,'O''Neil',1,NULL)
INSERT "keeper"("id","name","pen_id",since) VALUES(3,'gone',1,NULL)
set identity_insert "keeper" off
go
DELETE FROM keeper WHERE id = 3
ALTER TABLE "keeper" CHECK CONSTRAINT ALL
Insert Into Pen Values (2)
Go
INSERT [dbo].[odd value] ([id], [body], [data], [price], [big], [ratio], [day], [at], [clock], [flag], [mood], [doc]) VALUES (1, N'a	b' + CHAR(13) + CHAR(10) + N'\.' + CHAR(10) + N'\N ''q'' "d"; -- 😀 %_', 0x00275C0A0DC8FF, CAST(12345678.91 AS Decimal(10, 2)), 9223372036854775807, -1.5E-3, CAST(N'0987-06-05' AS Date), CAST(N'2024-02-29T23:59:59.1234560' AS DateTime2), CAST(N'01:02:03.5000000' AS Time), 1, N'it''s odd', N'{"a": [1, null, "\\"]}')
INSERT [dbo].[odd value] VALUES (2, N'', 0x, 0, -9223372036854775808, 0.1, '31/12/9999', '19691231', '12:00 AM', 0, N'calm', N'[]'), (3, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL, NULL)
INSERT Stock.extra VALUES ('1962/2/18', 32.38, N'A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11', 0.25)
INSERT Stock.extra (born, cost) VALUES (CAST(0x00008EAC00C5C100 AS DateTime), DEFAULT), ('2/1/98', 1)
GO
ALTER TABLE pen ADD CONSTRAINT [PK_pen] PRIMARY KEY  NONCLUSTERED ([id]) ON [PRIMARY]
ALTER TABLE [dbo].[odd value] ADD  CONSTRAINT [DF_price]  DEFAULT ((1.50)) FOR [price]
GO
ALTER TABLE [dbo].[odd value]  WITH CHECK ADD CHECK  (([price]>=(0)))
GO
ALTER TABLE [dbo].[pen]  WITH NOCHECK ADD  CONSTRAINT [FK_pen] FOREIGN KEY([keeper_id]) REFERENCES [dbo].[Keeper] ([ID])
GO
ALTER TABLE [dbo].[pen] CHECK CONSTRAINT [FK_pen]
ALTER TABLE keeper ADD FOREIGN KEY (pen_id) REFERENCES pen ON DELETE SET NULL
CREATE NONCLUSTERED INDEX [by_day] ON [dbo].[odd value] ([day] DESC) WITH (ONLINE = OFF) ON [PRIMARY]
GO
EXEC sys.sp_addextendedproperty @name=N'MS_Description', @value=N'Who feeds'
GO
USE [master]
GO
ALTER DATABASE [Zoo] SET  READ_WRITE
GO
